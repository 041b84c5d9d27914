import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { duplicateKey, invalidSyntax } from '../../errors/conditions/syntax.ts';
import type { ColumnDefinition, OnExisting } from '../../plan/unresolved/definition.ts';
import type { Options } from '../../plan/unresolved/node.ts';
import type { Relation } from '../../plan/unresolved/relation.ts';
import type { PartitionSpecification } from '../../plan/unresolved/statement.ts';
import type { Cursor } from '../cursor.ts';
import { dataType } from '../data-types.ts';
import { stringValue } from '../expressions/literals.ts';
import { expression, valueExpression } from '../expressions/operators.ts';
import { identifier, newName, qualifiedName } from '../names.ts';
import { query } from '../queries/query.ts';

const COLUMN_CONSTRAINTS = new Set(['PRIMARY', 'UNIQUE', 'CHECK', 'REFERENCES', 'CONSTRAINT', 'GENERATED']);

/** A dotted name or a string. */
export function optionKey(cursor: Cursor): string {
  return cursor.peek().kind === 'string' ? cursor.next().value : qualifiedName(cursor).join('.');
}

/** A string, a number or a word, as text. */
export function optionValue(cursor: Cursor): string {
  const sign = cursor.take('-') ? '-' : '';
  const { kind, key } = cursor.peek();
  if (kind === 'number') return sign + cursor.next().value;
  if (key === 'TRUE' || key === 'FALSE') return cursor.next().value.toLowerCase();
  return kind === 'word' || kind === 'quoted' ? cursor.next().value : stringValue(cursor);
}

/** `(key [=] value, …)`. */
export function optionList(cursor: Cursor): Options {
  const keys = new Set<string>();
  return cursor.parenthesizedList(() => {
    const position = cursor.position;
    const key = optionKey(cursor);
    if (keys.has(key)) throw duplicateKey(key).at(position);
    keys.add(key);
    cursor.take('=');
    return [key, optionValue(cursor)] as const;
  });
}

export function ifExists(cursor: Cursor): boolean {
  return cursor.take('IF', 'EXISTS');
}

/** Reads IF NOT EXISTS. */
export function onExisting(cursor: Cursor, replace: boolean): OnExisting {
  const position = cursor.position;
  if (!cursor.take('IF', 'NOT', 'EXISTS')) return replace ? 'replace' : 'error';
  if (replace) throw invalidSyntax('OR REPLACE and IF NOT EXISTS cannot be used together').at(position);
  return 'ignore';
}

export function columnDefinition(cursor: Cursor): ColumnDefinition {
  let column: ColumnDefinition = { name: newName(cursor), type: dataType(cursor), nullable: true };
  for (;;) {
    rejectConstraint(cursor);
    if (cursor.take('NOT', 'NULL')) column = { ...column, nullable: false };
    else if (cursor.take('COMMENT')) column = { ...column, comment: stringValue(cursor) };
    else if (cursor.take('DEFAULT')) column = { ...column, default: defaultText(cursor) };
    else if (!cursor.take('NULL')) return column;
  }
}

export function rejectConstraint(cursor: Cursor): void {
  if (!COLUMN_CONSTRAINTS.has(cursor.key)) return;
  throw unsupportedFeature('A generated column, or a constraint other than NOT NULL,').at(cursor.position);
}

export function defaultText(cursor: Cursor): string {
  const start = cursor.position;
  expression(cursor);
  return cursor.textSince(start);
}

export function queryWithText(cursor: Cursor): Readonly<{ query: Relation; text: string }> {
  const start = cursor.position;
  return { query: query(cursor), text: cursor.textSince(start) };
}

export function optionalPartition(cursor: Cursor): PartitionSpecification | undefined {
  if (cursor.peek(1).key !== '(' || !cursor.take('PARTITION')) return undefined;
  return cursor.parenthesizedList(() => ({
    column: identifier(cursor),
    value: cursor.takeOneOf('=', '==') ? valueExpression(cursor) : undefined,
  }));
}

/** A PARTITION clause that picks rows. A column without a value would pick them all. */
export function optionalStaticPartition(cursor: Cursor): PartitionSpecification | undefined {
  const position = cursor.position;
  const partition = optionalPartition(cursor);
  const open = partition?.find(({ value }) => !value);
  if (!open) return partition;
  throw invalidSyntax
    .variant('EMPTY_PARTITION_VALUE', `The partition column ${open.column} needs a value`)
    .at(position);
}
