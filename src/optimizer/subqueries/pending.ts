import { isVolatile } from '../../functions/registry.ts';
import { extended, filtered, joined, named } from '../../plan/build.ts';
import { predicate } from '../../plan/calls.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import { columnsRead } from '../../plan/expr-tree.ts';
import type { Assignment, Plan } from '../../plan/logical.ts';
import { expressionsOf, mapExpressions } from '../../plan/plan-tree.ts';
import { columnsOf, readsAny, readsOnly, substitute } from '../columns.ts';
import { isEquality } from '../expressions/analysis.ts';
import type { Bound, OuterScope } from './outer-scope.ts';

/**
 * A correlated plan, split in two. `plan` reads no outer column. For any one outer row, the original's rows are those
 * of `plan` that pass the `pending` conditions. `plan` may have more columns, which those conditions read.
 */
export type Pulled = Readonly<{ plan: Plan; pending: readonly Expr[] }>;

/** A condition that compares an expression of outer columns with one of inner columns. */
export type Correlation = Readonly<{ operator: '=' | '<=>'; outer: Expr; inner: Expr }>;

function asCorrelation(condition: Expr, scope: OuterScope): Correlation | undefined {
  if (!isEquality(condition) || isVolatile(condition)) return undefined;
  const [a, b] = condition.args;
  const [outer, inner] = readsAny(a, scope) ? [a, b] : [b, a];
  const isSplit = readsOnly(outer, scope) && !readsAny(inner, scope) && columnsOf(inner).length > 0;
  return isSplit ? { operator: condition.name, outer, inner } : undefined;
}

/** The conditions that equate a bare outer column with something inside, by that column's id. */
export function equivalentsIn(pending: readonly Expr[], scope: OuterScope): Map<number, Correlation> {
  const equivalents = new Map<number, Correlation>();
  for (const condition of pending) {
    const correlation = asCorrelation(condition, scope);
    if (correlation?.outer.kind === 'column') equivalents.set(correlation.outer.id, correlation);
  }
  return equivalents;
}

export function outerColumnsIn(exprs: readonly Expr[], scope: OuterScope): Column[] {
  return [...columnsRead(exprs).values()].filter(({ id }) => scope.has(id));
}

/** The conditions that pick one outer row's share of a bound plan. */
export function matching(columns: readonly Column[], values: ReadonlyMap<number, Expr>): Expr[] {
  return columns.map((column) => predicate('<=>', substitute(column, values), column));
}

/**
 * Gives the plan columns of its own for the outer columns that `needed` and the pending conditions read, and applies
 * those conditions. If each outer column equals something inside, that is its value. Otherwise the plan is joined
 * with the domain of the outer columns.
 */
export function bind({ plan, pending }: Pulled, needed: readonly Expr[], scope: OuterScope): Bound & Pulled {
  const columns = outerColumnsIn([...needed, ...pending], scope);
  const equivalents = equivalentsIn(pending, scope);
  const correlations = columns.flatMap(({ id }) => equivalents.get(id) ?? []);
  if (correlations.length < columns.length) {
    const { plan: domain, values } = scope.domain(columns);
    const conditions = pending.map((condition) => substitute(condition, values));
    return { plan: joined('inner', plan, domain, conditions), values, pending: matching(columns, values) };
  }
  const assignments = correlations.map(({ inner }) => named(inner));
  const values = new Map(columns.map(({ id }, i) => [id, assignments[i].column]));
  const conditions = pending.map((condition) => substitute(condition, values));
  return {
    plan: filtered(extended(plan, assignments), conditions),
    values,
    pending: correlations.map(({ operator, outer }, i) => predicate(operator, assignments[i].column, outer)),
  };
}

type WithInput = Extract<Plan, { input: Plan }>;

/** A node put back on its pulled input, reading no outer column. */
export type Rebuilt<Node> = Readonly<{ node: Node; pending: readonly Expr[] }>;

/** Puts a node that works row by row back on its input. `mustBind` applies the pending conditions in any case. */
export function rebuild<Node extends WithInput>(
  node: Node,
  input: Pulled,
  scope: OuterScope,
  mustBind = false,
): Rebuilt<Node> {
  const needed = outerColumnsIn(expressionsOf(node), scope);
  if (needed.length === 0 && !mustBind) return { node: { ...node, input: input.plan }, pending: input.pending };
  const { plan, values, pending } = bind(input, needed, scope);
  return { node: { ...mapExpressions(node, (expr) => substitute(expr, values)), input: plan }, pending };
}

/**
 * Puts back a node that works on many rows together, and finds the `keys` that set one outer row's share apart from
 * another's. The node must work on each group of those keys alone, and give their columns.
 */
export function rebuildGrouped<Node extends WithInput>(
  original: Node,
  input: Pulled,
  scope: OuterScope,
): Rebuilt<Node> & Readonly<{ keys: readonly Assignment[] }> {
  const keepsGroupsWhole = (condition: Expr): boolean =>
    readsOnly(condition, scope) || !!asCorrelation(condition, scope);
  const { node, pending } = rebuild(original, input, scope, !input.pending.every(keepsGroupsWhole));
  const keys: Assignment[] = [];
  const onKeys = pending.map((condition) => {
    const correlation = asCorrelation(condition, scope);
    if (!correlation) return condition;
    const key = named(correlation.inner);
    keys.push(key);
    return predicate(correlation.operator, key.column, correlation.outer);
  });
  return { node, pending: onKeys, keys };
}
