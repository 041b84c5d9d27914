import { type AnySignature, parameterName } from '../src/functions/binding/overloads.ts';
import { type FunctionDefinition, functionsByFamily, postgresFunctions } from '../src/functions/registry.ts';

const TITLES = new Map([
  ['core', 'Operators, conditions and casts'],
  ['math', 'Mathematics'],
  ['bitwise', 'Bits'],
  ['hashing', 'Hashes'],
  ['datetime', 'Dates, times and intervals'],
  ['misc', 'Miscellaneous'],
  ['collections', 'Arrays, maps and structs'],
  ['formats', 'JSON and CSV'],
  ['statistics', 'Statistical aggregates'],
  ['analytics', 'Window functions'],
]);

const INTRODUCTION = `# Functions

\`npm run docs\` writes this page from the definitions in \`src/functions\`. Every example is run by the tests, in UTC with
ANSI mode on, and its result is shown as the \`spark-sql\` shell prints it. An argument of another type is cast where
Spark would cast it. Arguments in brackets are optional.`;

/** The text of docs/functions.md. */
export function functionReference(): string {
  const sections = [...functionsByFamily].map(([family, definitions]) => ({
    title: TITLES.get(family) ?? family[0].toUpperCase() + family.slice(1),
    listed: listedOf(definitions),
  }));
  const contents = sections.map(({ title, listed }) => `- [${title}](#${anchorOf(title)}) (${listed.length})`);
  const body = sections.flatMap(({ title, listed }) => [`## ${title}`, ...listed.map(describe)]);
  return `${[INTRODUCTION, contents.join('\n'), ...body].join('\n\n')}\n`;
}

const POSTGRES_INTRODUCTION = `# Functions of the postgres dialect

The functions and operators that [the \`postgres\` dialect](postgres-dialect.md) adds or gives another meaning. Any other
name is [Spark's](functions.md). \`npm run docs\` writes this page from the definitions in \`src/functions/postgres\`.
Every example is run by the tests, in UTC, and its result is shown as the \`spark-sql\` shell prints it.`;

/** The text of docs/postgres-functions.md. */
export function postgresReference(): string {
  return `${[POSTGRES_INTRODUCTION, '## Reference', ...listedOf(postgresFunctions).map(describe)].join('\n\n')}\n`;
}

function listedOf(definitions: readonly FunctionDefinition[]): FunctionDefinition[] {
  return definitions.filter(({ internal }) => !internal).sort((a, b) => (a.name < b.name ? -1 : 1));
}

function anchorOf(title: string): string {
  return title.toLowerCase().replaceAll(',', '').replaceAll(' ', '-');
}

function describe(definition: FunctionDefinition): string {
  const { name, aliases = [], summary, examples, overloads } = definition;
  const heading = [name, ...aliases].map((each) => `\`${each}\``).join(', ');
  const forms = new Set(overloads.map((signature) => formOf(definition, signature)));
  const runs = examples.map(({ sql, result }) => `${sql};\n${result.replace(/^/gm, '-- ').replace(/ +$/gm, '')}`);
  const list = [...forms].map((form) => `- \`${form}\``).join('\n');
  return [`### ${heading}`, summary, list, `\`\`\`sql\n${runs.join('\n')}\n\`\`\``].join('\n\n');
}

function formOf(definition: FunctionDefinition, { args, defaults = [], rest }: AnySignature): string {
  const types = args.map(parameterName);
  if (!/^\w+$/.test(definition.name) && types.length === 2) return types.join(` ${definition.name} `);
  // An overload with fewer arguments than there are names may leave out any of them, so it shows types alone.
  const { parameters } = definition;
  const named = types.map((type, i) => (parameters.length === args.length ? `${parameters[i]}: ${type}` : type));
  const shown = named.map((text, i) => (i >= args.length - defaults.length ? `[${text}]` : text));
  return `${definition.name}(${[...shown, ...(rest ? [`${parameterName(rest)}…`] : [])].join(', ')})`;
}
