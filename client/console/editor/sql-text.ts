import { SQLDialect } from '@codemirror/lang-sql';
import type { Relation } from '../api/catalog.ts';

const KEYWORDS =
  `add all alter analyze and anti as asc begin between by cache case cast cluster columns commit create cross
  cube current database databases declare default delete desc describe distinct distribute drop else end escape except
  exists explain extended filter following from full function functions global group grouping having if ilike in inner
  insert intersect interval into is join language lateral left like limit matched merge natural not nulls offset on
  options or order outer over overwrite partition partitioned pivot preceding qualify recursive replace returns right
  rlike rollback rollup row rows select semi set sets show table tables tablesample temporary then truncate unbounded
  union unpivot update use using values view views when where window with`.split(/\s+/);

const RESERVED = new Set([...KEYWORDS, 'true', 'false', 'null']);

/** Enough of the grammar to colour text and find where statements end. The server does the parsing. */
export const sparkSql = SQLDialect.define({
  keywords: KEYWORDS.join(' '),
  types: 'array bigint binary boolean date decimal double float int map smallint string struct timestamp tinyint',
  backslashEscapes: true,
  doubleQuotedStrings: true,
  doubleDollarQuotedStrings: true,
  identifierQuotes: '`',
});

export function quoted(name: string): string {
  return /^[a-z_]\w*$/i.test(name) && !RESERVED.has(name.toLowerCase()) ? name : `\`${name.replaceAll('`', '``')}\``;
}

type Named = Pick<Relation, 'name' | 'database'>;

/** A name alone could find a temporary view, or a table of whichever database is current. */
export function fullName({ database, name }: Named): string {
  if (database === null) return quoted(name);
  return `${database === 'default' ? database : quoted(database)}.${quoted(name)}`;
}

export function previewOf(relation: Named): string {
  return `SELECT * FROM ${fullName(relation)} LIMIT 1000`;
}

/** The statement that gave a script's result. */
export function lastStatement(sql: string): string {
  const statements = sparkSql.language.parser.parse(sql).topNode.getChildren('Statement');
  const last = statements.findLast(({ from }) => sql[from] !== ';');
  // A hint looks like a comment, so the text is cut only in front.
  return sql.slice(last?.from);
}
