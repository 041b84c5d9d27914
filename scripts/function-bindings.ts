import { PYSPARK_KEYWORDS } from '../client/functions/bind.ts';
import * as special from '../client/functions/special.ts';
import type { AnySignature } from '../src/functions/binding/overloads.ts';
import { type FunctionDefinition, functionsByFamily } from '../src/functions/registry.ts';

export const BINDINGS_FOLDER = new URL('../../client/functions/generated/', import.meta.url);

/** These are syntax in SQL, and methods of Column. */
const SYNTAX = new Set(['and', 'or', 'case', 'in', 'between', 'cast', 'try_cast']);

const RESERVED_WORDS = new Set(['if', 'typeof', 'default', 'function']);

/**
 * Where PySpark takes a string as a value instead of as a column's name: the positions, and the functions. So it is
 * too for every argument that a definition requires to be constant.
 */
const TEXT_ARGUMENTS: readonly (readonly [positions: readonly number[], names: string])[] = [
  [[0], 'concat_ws date_trunc format_string locate raise_error schema_of_csv schema_of_json'],
  [[1], 'array_append array_contains array_position array_prepend array_remove assert_true date_format decode'],
  [[1], 'element_at encode from_csv from_json from_unixtime from_utc_timestamp get_json_object instr json_tuple'],
  [
    [1],
    'listagg map_contains_key next_day regexp_extract session_window split string_split string_agg substring_index to_date',
  ],
  [[1], 'to_timestamp to_utc_timestamp trunc try_to_date unix_timestamp'],
  [[2], 'array_insert lag lead lpad rpad'],
  [[1, 2], 'array_join regexp_replace translate'],
  [[1, 2, 3], 'window'],
];

const LINE_WIDTH = 120;
/** As many whole words as fit after a comment's margin. */
const COMMENT_LINE = new RegExp(String.raw`\S.{0,${LINE_WIDTH - 4}}(?= |$)`, 'g');

const HEADER = `// biome-ignore-all format: \`npm run docs\` writes this file from the definitions in src/functions.\n`;

/** The text of each file of client/functions/generated. */
export function functionBindings(): Map<string, string> {
  const files = new Map<string, string>();
  for (const [family, definitions] of functionsByFamily) {
    const bindings = definitions
      .filter(({ internal }) => !internal)
      .flatMap((definition) => [definition.name, ...(definition.aliases ?? [])].map((name) => ({ name, definition })))
      .filter(({ name }) => /^\w+$/.test(name) && !SYNTAX.has(name) && !Object.hasOwn(special, name))
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .map(({ name, definition }) => bindingOf(name, definition))
      .join('\n');
    const types = ['Input', 'Lambda', 'Value'].filter((type) => new RegExp(`: ${type}\\b`).test(bindings));
    const imported = ['bind', ...types.map((type) => `type ${type}`)].join(', ');
    if (bindings) files.set(`${family}.ts`, `${HEADER}import { ${imported} } from '../bind.ts';\n\n${bindings}`);
  }
  const exports = [...files.keys()].sort().map((file) => `export * from './${file}';\n`);
  return files.set('index.ts', HEADER + exports.join(''));
}

function bindingOf(name: string, definition: FunctionDefinition): string {
  const overloads: readonly AnySignature[] = definition.overloads;
  const variadic = overloads.some(({ rest }) => rest);
  const required = Math.min(...overloads.map(({ args, defaults = [] }) => args.length - defaults.length));
  const most = Math.max(...overloads.map(({ args }) => args.length));
  const length = variadic ? Math.max(definition.parameters.length, 1) : most;
  const parameters = Array.from({ length }, (_, i) => definition.parameters[i] ?? `argument${i + 1}`);
  const listed = TEXT_ARGUMENTS.find(([, names]) => names.split(' ').includes(name))?.[0] ?? [];
  const constants = overloads.flatMap((signature) => signature.constants ?? []);
  const text = [...parameters.keys()].filter((i) => listed.includes(i) || constants.includes(i));

  const typeAt = (i: number): string =>
    overloads.some(({ args }) => args[i]?.kind === 'lambda') ? 'Lambda' : text.includes(i) ? 'Value' : 'Input';
  const labelled = parameters.map((parameter, i) => {
    if (variadic && i === length - 1) return `...${identifier(parameter)}: ${typeAt(i)}[]`;
    return `${identifier(parameter)}${i < required || variadic ? '' : '?'}: ${typeAt(i)}`;
  });
  const keywords =
    variadic || parameters.includes('options')
      ? []
      : parameters.flatMap((each, i) => (i < required ? [] : spellings(each).map((key) => `${key}?: ${typeAt(i)}`)));
  const forms = [
    labelled,
    ...(keywords.length > 0 ? [[...labelled.slice(0, required), `named: { ${keywords.join('; ')} }`]] : []),
  ];
  const members = [
    `parameters: [${parameters.map((parameter) => `'${parameter}'`).join(', ')}]`,
    ...(text.length > 0 ? [`text: [${text.join(', ')}]`] : []),
    ...(variadic ? ['variadic: true'] : []),
    ...(keywords.length > 0 ? [`required: ${required}`] : []),
  ];
  const call = { types: forms.map((form) => `[${form.join(', ')}]`), name, members };
  const comment = docComment(definition.summary);
  if (!RESERVED_WORDS.has(name)) return `${comment}\n${declaration(`export const ${name}`, call)}\n`;
  const local = identifier(name);
  return `${comment}\n${declaration(`const ${local}`, call)}\n\nexport { ${local} as ${name} };\n`;
}

function spellings(parameter: string): string[] {
  const keyword = PYSPARK_KEYWORDS.get(parameter);
  return keyword ? [parameter, keyword] : [parameter];
}

type BindCall = Readonly<{ types: readonly string[]; name: string; members: readonly string[] }>;

function declaration(head: string, { types, name, members }: BindCall): string {
  const line = `${head} = bind<${types.join(' | ')}>('${name}', { ${members.join(', ')} });`;
  if (line.length <= LINE_WIDTH) return line;
  return [
    `${head} = bind<`,
    ...types.flatMap((type) => wrapped(types.length > 1 ? `  | ${type}` : `  ${type}`)),
    `>('${name}', {`,
    ...members.map((member) => `  ${member},`),
    '});',
  ].join('\n');
}

/** Breaks a long list of named arguments after a semicolon. */
function wrapped(line: string): string[] {
  const end = line.length > LINE_WIDTH ? line.lastIndexOf(';', LINE_WIDTH - 1) + 1 : 0;
  return end > 0 ? [line.slice(0, end), ...wrapped(`     ${line.slice(end)}`)] : [line];
}

function docComment(summary: string): string {
  const text = summary.replaceAll('*/', '*\\/');
  const line = `/** ${text} */`;
  if (line.length <= LINE_WIDTH) return line;
  const lines = text.match(COMMENT_LINE) ?? [];
  return ['/**', ...lines.map((each) => ` * ${each}`), ' */'].join('\n');
}

function identifier(name: string): string {
  return RESERVED_WORDS.has(name) ? `${name}_` : name;
}
