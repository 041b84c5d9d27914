// What methods accept where they need an expression.
import type { Call, Expression, Literal, SortOrder } from '../src/plan/unresolved/expression.ts';
import { INT } from '../src/types/data-type.ts';
import { flatten, type Many } from './arguments.ts';
import { Column } from './column.ts';
import { illegalArgument } from './errors.ts';
import { parseName } from './names.ts';
import { encoder } from './values/encode.ts';
import { describeValue, inferType, membersOf } from './values/infer.ts';

export type ColumnOrName = Column | string;

export type Scalar = string | number | bigint | boolean | Date | Uint8Array | null;

/** A column, or a value that stands for a literal. Here a string is a value, not a name. */
export type Operand =
  Column | Scalar | readonly Operand[] | ReadonlyMap<Operand, Operand> | { readonly [field: string]: Operand };

export function call(name: string, args: readonly Expression[], more: Partial<Call> = {}): Call {
  return { kind: 'call', name: [name], args, ...more };
}

/** An operator, or a function that a user's own of that name must not replace. */
export function builtIn(name: string, ...args: Expression[]): Call {
  return call(name, args, { syntax: true });
}

/** A column, a dotted path into one, `*` or `table.*`. `planId` ties it to a DataFrame. */
export function reference(text: string, planId?: number): Expression {
  if (text === '*') return { kind: 'star', planId };
  if (String(text).endsWith('.*')) return { kind: 'star', target: parseName(text.slice(0, -2)) };
  return { kind: 'attribute', name: parseName(text), planId };
}

export function toExpression(column: ColumnOrName): Expression {
  if (typeof column === 'string') return reference(column);
  if (column instanceof Column) return column.expression;
  throw illegalArgument(`Expected a column or its name, but got ${describeValue(column)}.`, 'NOT_COLUMN_OR_STR');
}

export function toExpressions(columns: Many<ColumnOrName>): Expression[] {
  return flatten(columns).map(toExpression);
}

export function toSortOrder(column: ColumnOrName): SortOrder {
  return (column instanceof Column && column.order) || { value: toExpression(column), nullsFirst: true };
}

/** For a place where a string could be taken either as a name or as a value. */
export function requireColumn(column: Column, place: string): Expression {
  if (column instanceof Column) return column.expression;
  throw illegalArgument(
    `${place} must be a Column, but is ${describeValue(column)}. Use col() or lit().`,
    'NOT_COLUMN',
  );
}

/** A column, or SQL text. */
export function toCondition(condition: Column | string): Expression {
  return typeof condition === 'string'
    ? { kind: 'sqlExpression', text: condition }
    : requireColumn(condition, 'A condition');
}

export function toOperand(value: Operand): Expression {
  if (value instanceof Column) return value.expression;
  if (Array.isArray(value)) return call('array', value.map(toOperand), { syntax: true });
  if (value instanceof Map) return call('map', [...value].flat().map(toOperand), { syntax: true });
  const members = membersOf(value) as (readonly Operand[])[] | undefined;
  return members ? call('named_struct', members.flat().map(toOperand), { syntax: true }) : literal(value as Scalar);
}

/** A whole number is an INT if it fits, and else a BIGINT. Any other number is a DOUBLE. */
export function literal(value: Scalar): Literal {
  if (value === undefined) throw illegalArgument('A value is undefined. For SQL NULL, pass null.');
  const type = inferType([value], 'A literal', INT);
  const text = encoder(type, 'A literal')(value);
  if (typeof text === 'string' || text === null) return { kind: 'literal', type, text };
  throw illegalArgument(`Expected a single value, but got ${describeValue(value)}.`);
}
