// What an aggregate call may hold, and which query it belongs to.
import {
  invalidAggregateFilter,
  invalidWindow,
  nestedAggregate,
  unsupportedExpressionHere,
  unsupportedSubquery,
  volatileAggregateArgument,
} from '../../errors/conditions/queries.ts';
import { isVolatile } from '../../functions/registry.ts';
import type { Expr } from '../../plan/expr.ts';
import { columnsRead, holds } from '../../plan/expr-tree.ts';
import { freeColumnsOf } from '../../plan/plan-tree.ts';
import { refuseGenerators } from './placement.ts';
import { exprsOf, type Scope, type Term } from './scope.ts';

export function checkAggregateParts(name: string, parts: readonly Expr[], scope: Scope): void {
  for (const part of parts) {
    if (holds(part, 'aggregate')) throw nestedAggregate(name);
    if (holds(part, 'window')) throw invalidWindow(`${name} cannot aggregate it; compute it in a subquery`);
    if (isVolatile(part)) throw volatileAggregateArgument(name);
    refuseGenerators(part);
  }
  refuseLambdaParameters(parts, scope);
}

/** An aggregate or window call is computed before any lambda around it runs. */
export function refuseLambdaParameters(parts: readonly Expr[], { lambdaParameters }: Scope): void {
  if (!lambdaParameters) return;
  const read = columnsRead(parts);
  if ([...lambdaParameters.values()].some(({ expr }) => expr.kind === 'column' && read.has(expr.id))) {
    throw unsupportedExpressionHere('An aggregate or window function', 'the parameter of a lambda');
  }
}

export function checkFilter(filter: Expr): void {
  if (isVolatile(filter)) throw invalidAggregateFilter.variant('NON_DETERMINISTIC', 'must be deterministic');
  if (filter.type.kind !== 'boolean') throw invalidAggregateFilter.variant('NOT_BOOLEAN', 'must be boolean');
  if (holds(filter, 'aggregate')) throw invalidAggregateFilter.variant('CONTAINS_AGGREGATE', 'cannot hold another');
  if (holds(filter, 'window')) throw invalidAggregateFilter.variant('CONTAINS_WINDOW_FUNCTION', 'cannot hold a window');
  refuseGenerators(filter);
}

/**
 * An aggregate that reads only the enclosing query's columns is computed by that query.
 * `earlierReads` is how many outer references had been made before its arguments were resolved.
 */
export function placeAggregate(call: Term, earlierReads: number, { env: { outer } }: Scope): Term {
  const reads = outer?.reads.slice(earlierReads) ?? [];
  if (!outer || reads.length === 0) return call;
  const outerColumns = columnsRead(exprsOf(reads));
  const read = freeColumnsOf([call.expr]);
  if ([...read.keys()].some((id) => !outerColumns.has(id))) return call;
  if (!outer.scope.grouping || outer.scope.within === 'aggregate') {
    const problem = `${call.label()} aggregates the rows of the enclosing query, which has no groups here`;
    throw unsupportedSubquery.variant('CORRELATED_REFERENCE', problem);
  }
  return { expr: outer.scope.grouping.lift(call.expr), label: call.label };
}
