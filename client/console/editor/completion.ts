import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { syntaxTree } from '@codemirror/language';
import { type Catalog, describeFunction, type Relation } from '../api/catalog.ts';
import { fullName, quoted } from './sql-text.ts';

const NAME = /`(?:[^`]|``)*`|[\p{L}\p{N}_]+/gu;
const QUALIFIED = /(?:`[^`]+`|[\p{L}\p{N}_]+)\.[\p{L}\p{N}_]*/u;
const WORD = /^[\p{L}\p{N}_]*$/u;

/** Offers tables, functions, and the columns of the tables that the text names. */
export function completeFromCatalog(context: CompletionContext, catalog: Catalog): CompletionResult | null {
  const { state, pos, explicit } = context;
  if (/String|Comment|Number|Quoted/.test(syntaxTree(state).resolveInner(pos, -1).name)) return null;
  const typed = context.matchBefore(/[\p{L}\p{N}_]*/u);
  const qualified = context.matchBefore(QUALIFIED);
  if (!typed || !(typed.text || qualified || explicit)) return null;

  const named = tablesByAlias(namesIn(state.doc.toString()), catalog.tables);
  const offer = (options: Completion[]): CompletionResult => ({ from: typed.from, options, validFor: WORD });
  if (qualified) {
    const [qualifier] = namesIn(qualified.text);
    const table = named.get(qualifier);
    const inDatabase = catalog.tables.filter(({ database }) => database?.toLowerCase() === qualifier);
    return offer(table ? columnsOf(table) : inDatabase.map((found) => tableOption(found, quoted(found.name))));
  }
  return offer([
    ...[...new Set(named.values())].flatMap(columnsOf),
    ...catalog.tables.map((table) => tableOption(table, fullName(table))),
    ...catalog.functions.filter(({ name }) => /^\w/.test(name)).map(({ name }) => functionOption(name)),
  ]);
}

function namesIn(sql: string): string[] {
  const unquoted = (name: string): string => (name[0] === '`' ? name.slice(1, -1).replaceAll('``', '`') : name);
  return Array.from(sql.matchAll(NAME), ([name]) => unquoted(name).toLowerCase());
}

/** The name after a table's is taken for its alias. If that is a keyword, nobody puts a dot after it. */
function tablesByAlias(names: readonly string[], tables: readonly Relation[]): Map<string, Relation> {
  const byName = new Map(tables.map((table) => [table.name.toLowerCase(), table]));
  const named = new Map<string, Relation>();
  names.forEach((name, i) => {
    const table = byName.get(name);
    if (table) named.set(name, table).set(names[names[i + 1] === 'as' ? i + 2 : i + 1], table);
  });
  return named;
}

function columnsOf({ schema }: Relation): Completion[] {
  return schema.map(({ name, type }) => ({ label: name, apply: quoted(name), detail: type, boost: 2 }));
}

function tableOption({ name, kind }: Relation, apply: string): Completion {
  return { label: name, apply, detail: kind, boost: 1 };
}

function functionOption(name: string): Completion {
  const info = (): Promise<Node | null> =>
    describeFunction(name).then(
      (text) => new Text(text),
      () => null,
    );
  return { label: name, detail: 'function', boost: -1, info };
}
