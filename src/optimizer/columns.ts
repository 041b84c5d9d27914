import type { Column, Expr } from '../plan/expr.ts';
import { childrenOf, columnsRead, mapChildren } from '../plan/expr-tree.ts';
import type { Assignment } from '../plan/logical.ts';

/** Anything that can say whether it holds a column id. */
export type ColumnIds = Pick<ReadonlySet<number>, 'has'>;

/** What to put in the place of each column, by id. */
export type Substitution = ReadonlyMap<number, Expr>;

const columnsByExpr = new WeakMap<Expr, readonly Column[]>();

/** The distinct columns that an expression reads. */
export function columnsOf(expr: Expr): readonly Column[] {
  if (expr.kind === 'column') return [expr];
  if (expr.kind === 'literal') return [];
  let columns = columnsByExpr.get(expr);
  if (!columns) {
    columns = [...columnsRead([expr]).values()];
    columnsByExpr.set(expr, columns);
  }
  return columns;
}

export function readsOnly(expr: Expr, ids: ColumnIds): boolean {
  return columnsOf(expr).every(({ id }) => ids.has(id));
}

export function readsAny(expr: Expr, ids: ColumnIds): boolean {
  return columnsOf(expr).some(({ id }) => ids.has(id));
}

/** Replaces columns. A call that gains a nullable argument becomes nullable. */
export function substitute(expr: Expr, values: Substitution): Expr {
  if (expr.kind === 'column') return values.get(expr.id) ?? expr;
  if (expr.kind === 'literal') return expr;
  let gainedNulls = false;
  const result = mapChildren(expr, (child) => {
    const replaced = substitute(child, values);
    gainedNulls ||= replaced.nullable && !child.nullable;
    return replaced;
  });
  return gainedNulls && !result.nullable ? { ...result, nullable: true } : result;
}

export function definitionsOf(assignments: readonly Assignment[]): Map<number, Expr> {
  const definitions = new Map<number, Expr>();
  for (const { column, expr } of assignments) definitions.set(column.id, expr);
  return definitions;
}

export function byPosition(columns: readonly Column[], values: readonly Expr[]): Map<number, Expr> {
  return new Map(columns.map(({ id }, i) => [id, values[i]]));
}

/** The number of nodes in an expression. */
export function sizeOf(expr: Expr): number {
  if (expr.kind === 'column' || expr.kind === 'literal') return 1;
  return childrenOf(expr).reduce((size, child) => size + sizeOf(child), 1);
}
