import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { invalidSyntax, unconditionalMergeClause } from '../../errors/conditions/syntax.ts';
import type { Expression } from '../../plan/unresolved/expression.ts';
import type { Relation } from '../../plan/unresolved/relation.ts';
import type * as statements from '../../plan/unresolved/statement.ts';
import type { Cursor } from '../cursor.ts';
import { stringValue } from '../expressions/literals.ts';
import { expression } from '../expressions/operators.ts';
import { nameList, optionalTableAlias, qualifiedName } from '../names.ts';
import { relationPrimary } from '../queries/from.ts';
import { query, startsQuery } from '../queries/query.ts';
import { optionalPartition, optionalStaticPartition, optionList } from './clauses.ts';

/** Puts a query under the statement's WITH clause. */
type Under = (input: Relation) => Relation;

export function insert(cursor: Cursor, under: Under): statements.Insert | statements.WriteFiles {
  cursor.next();
  const overwrite = cursor.expectOneOf('INTO', 'OVERWRITE') === 'OVERWRITE';
  if (overwrite && (cursor.take('DIRECTORY') || cursor.take('LOCAL', 'DIRECTORY'))) return directory(cursor, under);
  cursor.take('TABLE');
  const head = { kind: 'insert', overwrite, position: cursor.position, table: qualifiedName(cursor) } as const;
  const partition = optionalPartition(cursor);
  if (cursor.take('DEFAULT', 'VALUES')) return { ...head, partition, columns: [], query: { kind: 'oneRow' } };
  const byName = cursor.take('BY', 'NAME');
  const columns = !byName && cursor.at('(') && !startsQuery(cursor, 1) ? nameList(cursor) : undefined;
  const replaceWhere = !overwrite && cursor.take('REPLACE', 'WHERE') ? expression(cursor) : undefined;
  const rows = under(query(cursor));
  rejectPostgresClauses(cursor);
  return { ...head, partition, byName, columns, replaceWhere, query: rows };
}

function rejectPostgresClauses(cursor: Cursor): void {
  if (cursor.at('ON', 'CONFLICT')) throw unsupportedFeature('ON CONFLICT (use MERGE)').at(cursor.position);
  if (cursor.at('RETURNING')) throw unsupportedFeature('RETURNING').at(cursor.position);
}

function directory(cursor: Cursor, under: Under): statements.WriteFiles {
  const position = cursor.position;
  const written = cursor.at('USING') ? undefined : stringValue(cursor);
  if (!cursor.take('STORED', 'AS')) cursor.expect('USING');
  const format = qualifiedName(cursor).join('.');
  const given = cursor.take('OPTIONS') ? optionList(cursor) : [];
  const pathOption = given.find(([key]) => key.toLowerCase() === 'path');
  const path = written ?? pathOption?.[1];
  if (path === undefined || (written !== undefined && pathOption)) {
    throw invalidSyntax('Give the folder once: after DIRECTORY, or as the path option').at(position);
  }
  const options = given.filter((option) => option !== pathOption);
  return { kind: 'writeFiles', path, format, mode: 'overwrite', options, query: under(query(cursor)), position };
}

function target(cursor: Cursor): statements.Target & Readonly<{ position: number }> {
  const position = cursor.position;
  const table = qualifiedName(cursor);
  return {
    table,
    alias: cursor.at('SET') || cursor.at('RETURNING') ? undefined : optionalTableAlias(cursor),
    position,
  };
}

function optionalWhere(cursor: Cursor): Expression | undefined {
  const condition = cursor.take('WHERE') ? expression(cursor) : undefined;
  rejectPostgresClauses(cursor);
  return condition;
}

function assignment(cursor: Cursor): statements.ColumnAssignment {
  const position = cursor.position;
  const column = qualifiedName(cursor);
  cursor.expectOneOf('=', '==');
  return { column, value: expression(cursor), position };
}

export function update(cursor: Cursor): statements.Update {
  cursor.next();
  const head = target(cursor);
  cursor.expect('SET');
  return { kind: 'update', ...head, assignments: cursor.list(assignment), condition: optionalWhere(cursor) };
}

export function deleteFrom(cursor: Cursor): statements.Delete {
  cursor.expect('DELETE', 'FROM');
  return { kind: 'delete', ...target(cursor), condition: optionalWhere(cursor) };
}

export function truncate(cursor: Cursor): statements.Truncate {
  cursor.next();
  cursor.take('TABLE');
  const head = { kind: 'truncate', position: cursor.position, table: qualifiedName(cursor) } as const;
  const partition = optionalStaticPartition(cursor);
  return { ...head, partitions: partition && [partition] };
}

export function merge(cursor: Cursor, under: Under): statements.Merge {
  cursor.expect('MERGE', 'INTO');
  const head = target(cursor);
  cursor.expect('USING');
  const written = relationPrimary(cursor);
  const source = written.kind === 'subqueryAlias' ? { ...written, input: under(written.input) } : under(written);
  cursor.expect('ON');
  const on = expression(cursor);
  const clauses: statements.MergeClause[] = [];
  do {
    const position = cursor.position;
    const clause = mergeClause(cursor);
    if (clauses.some(({ when, condition }) => when === clause.when && !condition)) {
      throw unconditionalMergeClause().at(position);
    }
    clauses.push(clause);
  } while (cursor.at('WHEN'));
  return { kind: 'merge', ...head, source, on, clauses };
}

function mergeClause(cursor: Cursor): statements.MergeClause {
  cursor.expect('WHEN');
  const matched = !cursor.take('NOT');
  cursor.expect('MATCHED');
  const side = !matched && cursor.take('BY') ? cursor.expectOneOf('SOURCE', 'TARGET') : 'TARGET';
  const when = matched ? 'matched' : side === 'SOURCE' ? 'notMatchedBySource' : 'notMatched';
  const condition = cursor.take('AND') ? expression(cursor) : undefined;
  cursor.expect('THEN');
  if (when === 'notMatched') return { when, condition, action: 'insert', assignments: insertedValues(cursor) };
  if (cursor.expectOneOf('UPDATE', 'DELETE') === 'DELETE') return { when, condition, action: 'delete' };
  cursor.expect('SET');
  return {
    when,
    condition,
    action: 'update',
    assignments: matched && cursor.take('*') ? undefined : cursor.list(assignment),
  };
}

function insertedValues(cursor: Cursor): statements.ColumnAssignment[] | undefined {
  cursor.expect('INSERT');
  if (cursor.take('*')) return undefined;
  const position = cursor.position;
  const columns = cursor.parenthesizedList(qualifiedName);
  cursor.expect('VALUES');
  const values = cursor.parenthesizedList(expression);
  if (values.length !== columns.length) throw invalidSyntax('INSERT needs one value for each column').at(position);
  return columns.map((column, i) => ({ column, value: values[i], position }));
}
