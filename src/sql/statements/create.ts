import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { duplicateClause, invalidSyntax } from '../../errors/conditions/syntax.ts';
import type {
  ColumnDefinition,
  CreateDatabase,
  CreateTable,
  CreateView,
  Definition,
  Scope,
} from '../../plan/unresolved/definition.ts';
import type { Relation } from '../../plan/unresolved/relation.ts';
import type { Cursor } from '../cursor.ts';
import { stringValue } from '../expressions/literals.ts';
import { integer } from '../expressions/numbers.ts';
import { sortOrder } from '../expressions/windows.ts';
import { endsItem, identifier, nameList, newName, qualifiedName } from '../names.ts';
import { query, startsQuery } from '../queries/query.ts';
import { columnDefinition, onExisting, optionList, queryWithText, rejectConstraint } from './clauses.ts';
import { createFunction } from './create-function.ts';

type TableClauses = { -readonly [Key in keyof CreateTable]?: CreateTable[Key] };

export function create(cursor: Cursor): Definition {
  const position = cursor.position;
  if (cursor.take('REPLACE', 'TABLE')) return { ...createTable(cursor, true, false), mustExist: true, position };
  cursor.expect('CREATE');
  const replace = cursor.take('OR', 'REPLACE');
  const reach = cursor.takeOneOf('GLOBAL', 'LOCAL');
  const temporary = cursor.takeOneOf('TEMPORARY', 'TEMP') !== undefined;
  if (reach && !temporary) throw cursor.unexpected('TEMPORARY');
  cursor.takeOneOf('EXTERNAL', 'UNLOGGED');
  if (cursor.take('INDEX')) return createIndex(cursor);
  if (cursor.at('UNIQUE', 'INDEX') || cursor.at('MATERIALIZED')) {
    throw unsupportedFeature(cursor.at('MATERIALIZED') ? 'A materialized view' : 'A unique index').at(cursor.position);
  }
  switch (cursor.expectOneOf('TABLE', 'VIEW', 'DATABASE', 'SCHEMA', 'NAMESPACE', 'FUNCTION')) {
    case 'TABLE':
      return createTable(cursor, replace, temporary);
    case 'VIEW':
      return createView(cursor, replace, reach === 'GLOBAL' ? 'global' : temporary ? 'temporary' : 'shared');
    case 'FUNCTION':
      return createFunction(cursor, replace, temporary);
    default:
      return createDatabase(cursor);
  }
}

function createTable(cursor: Cursor, replace: boolean, temporary: boolean): CreateTable {
  const head = { kind: 'createTable', onExisting: onExisting(cursor, replace), temporary } as const;
  const position = cursor.position;
  const name = qualifiedName(cursor);
  const like = cursor.take('LIKE') ? qualifiedName(cursor) : undefined;
  const clauses: TableClauses = {};
  if (cursor.at('(') && !startsQuery(cursor, 1)) clauses.columns = cursor.parenthesizedList(tableElement);
  const seen = new Set<string>();
  for (let { key, start } = cursor.peek(); tableClause(cursor, clauses); { key, start } = cursor.peek()) {
    if (seen.has(key)) throw duplicateClause(key).at(start);
    seen.add(key);
  }
  if (cursor.take('AS') || !cursor.atStatementEnd) clauses.query = query(cursor);
  if (clauses.query && (clauses.columns || like)) {
    throw invalidSyntax('A table takes its columns from a query or from a list, not both').at(position);
  }
  return { ...clauses, ...head, name, like, position };
}

function tableElement(cursor: Cursor): ColumnDefinition {
  if (['KEY', '('].includes(cursor.peek(1).key) || cursor.key === 'CONSTRAINT') rejectConstraint(cursor);
  return columnDefinition(cursor);
}

/** Bucketing and clustering only arrange a table's files, so they are read and not kept. */
function tableClause(cursor: Cursor, clauses: TableClauses): boolean {
  if (cursor.take('USING') || cursor.take('STORED', 'AS')) clauses.format = qualifiedName(cursor).join('.');
  else if (cursor.take('OPTIONS')) clauses.options = optionList(cursor);
  else if (cursor.take('TBLPROPERTIES')) clauses.properties = optionList(cursor);
  else if (cursor.take('LOCATION')) clauses.location = stringValue(cursor);
  else if (cursor.take('COMMENT')) clauses.comment = stringValue(cursor);
  else if (cursor.take('PARTITIONED', 'BY')) {
    clauses.partitionBy = cursor.parenthesizedList(() => partitionColumn(cursor, clauses));
  } else if (cursor.take('CLUSTER', 'BY')) nameList(cursor);
  else if (cursor.take('CLUSTERED', 'BY')) buckets(cursor);
  else if (cursor.at('ROW', 'FORMAT'))
    throw unsupportedFeature('ROW FORMAT (use USING csv with OPTIONS)').at(cursor.position);
  else return cursor.take('ON', 'COMMIT', 'PRESERVE', 'ROWS');
  return true;
}

/** A column that is given with its type joins the table's. */
function partitionColumn(cursor: Cursor, clauses: TableClauses): string {
  if (endsItem(cursor.peek(1))) return identifier(cursor);
  if (cursor.peek(1).key === '(') throw unsupportedFeature('Partitioning by a function').at(cursor.position);
  const column = columnDefinition(cursor);
  clauses.columns = [...(clauses.columns ?? []), column];
  return column.name;
}

function buckets(cursor: Cursor): void {
  nameList(cursor);
  if (cursor.take('SORTED', 'BY'))
    cursor.parenthesizedList(() => [identifier(cursor), cursor.takeOneOf('ASC', 'DESC')]);
  cursor.expect('INTO');
  integer(cursor);
  cursor.expect('BUCKETS');
}

function createView(cursor: Cursor, replace: boolean, scope: Scope): CreateView {
  const head = {
    kind: 'createView',
    scope,
    onExisting: onExisting(cursor, replace),
    position: cursor.position,
  } as const;
  const name = qualifiedName(cursor);
  if (cursor.peek(cursor.at('(') ? cursor.pastParentheses() : 0).key === 'USING') {
    return { ...head, name, query: fileView(cursor) };
  }
  const columns = cursor.at('(')
    ? cursor.parenthesizedList(() => ({ name: newName(cursor), comment: optionalComment(cursor) }))
    : undefined;
  let details: Pick<CreateView, 'comment' | 'properties' | 'schemaMode'> = {};
  while (!cursor.take('AS')) {
    if (cursor.at('COMMENT')) details = { ...details, comment: optionalComment(cursor) };
    else if (cursor.take('TBLPROPERTIES')) details = { ...details, properties: optionList(cursor) };
    else if (cursor.take('WITH', 'SCHEMA')) details = { ...details, schemaMode: schemaMode(cursor) };
    else throw cursor.unexpected('AS');
  }
  return { ...head, name, columns, ...details, ...queryWithText(cursor) };
}

function schemaMode(cursor: Cursor): CreateView['schemaMode'] {
  if (cursor.take('BINDING')) return 'binding';
  if (cursor.take('COMPENSATION')) return 'compensation';
  if (cursor.take('EVOLUTION') || cursor.take('TYPE', 'EVOLUTION')) return 'evolution';
  throw cursor.unexpected('BINDING, COMPENSATION or EVOLUTION');
}

/** `[(columns)] USING format [OPTIONS (…)]`. */
function fileView(cursor: Cursor): Relation {
  const schema = cursor.at('(') ? cursor.parenthesizedList(columnDefinition) : undefined;
  cursor.expect('USING');
  const position = cursor.position;
  const format = qualifiedName(cursor).join('.');
  const options = cursor.take('OPTIONS') ? optionList(cursor) : [];
  const isPath = ([key]: readonly [string, string]): boolean => key.toLowerCase() === 'path';
  const paths = options.filter(isPath).map(([, path]) => path);
  if (paths.length === 0 && !schema) throw invalidSyntax("A view of files needs OPTIONS (path '…')").at(position);
  return { kind: 'read', paths, format, options: options.filter((option) => !isPath(option)), schema, position };
}

function optionalComment(cursor: Cursor): string | undefined {
  return cursor.take('COMMENT') ? stringValue(cursor) : undefined;
}

function createIndex(cursor: Cursor): Definition {
  onExisting(cursor, false);
  if (!cursor.at('ON')) newName(cursor);
  cursor.expect('ON');
  const index = { kind: 'createIndex', position: cursor.position, table: qualifiedName(cursor) } as const;
  if (cursor.take('USING')) identifier(cursor);
  cursor.parenthesizedList(sortOrder);
  return index;
}

function createDatabase(cursor: Cursor): CreateDatabase {
  const ifNotExists = onExisting(cursor, false) === 'ignore';
  const position = cursor.position;
  let database: CreateDatabase = { kind: 'createDatabase', name: qualifiedName(cursor), ifNotExists, position };
  for (;;) {
    if (cursor.at('COMMENT')) database = { ...database, comment: optionalComment(cursor) };
    else if (cursor.take('WITH', 'DBPROPERTIES') || cursor.take('WITH', 'PROPERTIES')) {
      database = { ...database, properties: optionList(cursor) };
    } else if (cursor.at('LOCATION')) throw unsupportedFeature('A LOCATION for a database').at(cursor.position);
    else return database;
  }
}
