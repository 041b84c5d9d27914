// Shorthands that make plan nodes and their columns.
import { allOf } from './calls.ts';
import { type Column, type Expr, literal, newColumn } from './expr.ts';
import type { Assignment, Join, JoinType, Plan, Values } from './logical.ts';
import { asNullable, outputOf, passThrough } from './output.ts';

export const ONE_ROW: Values = { kind: 'values', rows: [[]], output: [] };

export function noRows(output: readonly Column[]): Values {
  return { kind: 'values', rows: [], output };
}

export function filtered(input: Plan, conditions: readonly Expr[]): Plan {
  return conditions.length > 0 ? { kind: 'filter', input, condition: allOf(conditions) } : input;
}

export function projected(input: Plan, assignments: readonly Assignment[]): Plan {
  return { kind: 'project', input, assignments };
}

/** The input's columns, then the assigned ones. */
export function extended(input: Plan, assignments: readonly Assignment[]): Plan {
  return assignments.length > 0 ? projected(input, [...outputOf(input).map(passThrough), ...assignments]) : input;
}

/** Just these columns of the input, in this order. */
export function selected(input: Plan, columns: readonly Column[]): Plan {
  const output = outputOf(input);
  const same = output.length === columns.length && output.every(({ id }, i) => id === columns[i].id);
  return same ? input : projected(input, columns.map(passThrough));
}

export function joined(type: JoinType, left: Plan, right: Plan, conditions: readonly Expr[]): Join {
  return { kind: 'join', type, left, right, condition: joinCondition(conditions) };
}

export function joinCondition(conditions: readonly Expr[]): Expr | null {
  return conditions.length > 0 ? allOf(conditions) : null;
}

/** The left join that has a right join's rows. Its columns come in another order. */
export function asLeftJoin(join: Join): Join {
  return { ...join, type: 'left', left: join.right, right: join.left };
}

/** A new column like `column`. */
export function copyOf({ name, type, nullable }: Column): Column {
  return newColumn(name, type, nullable);
}

/** Gives an expression a new column. */
export function assign<Value extends Expr>(name: string, expr: Value): Assignment<Value> {
  return { column: newColumn(name, expr.type, expr.nullable), expr };
}

/** As `assign`, where the name does not matter. */
export function named(expr: Expr): Assignment {
  return assign(expr.kind === 'column' ? expr.name : 'value', expr);
}

export function assignNull(column: Column): Assignment {
  return { column: asNullable(column), expr: literal(null, column.type) };
}

let lastSubplanId = 0;

/** An id for a shared subplan or a recursion. */
export function newSubplanId(): number {
  return ++lastSubplanId;
}
