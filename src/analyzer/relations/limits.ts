import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { invalidLimit } from '../../errors/conditions/queries.ts';
import { allOf, predicate } from '../../plan/calls.ts';
import { type Expr, literal } from '../../plan/expr.ts';
import type { Plan } from '../../plan/logical.ts';
import type { Limit, Sample } from '../../plan/unresolved/relation.ts';
import { BIGINT, DOUBLE, INT, isIntegral, typeName } from '../../types/data-type.ts';
import type { Environment } from '../environment.ts';
import { resolveExpression } from '../expressions/expression.ts';
import { scopeOf } from '../expressions/scope.ts';
import { assign, extendPlan, type Resolved } from '../resolved.ts';
import { overPartitions } from './window-nodes.ts';

export function resolveLimit(node: Limit, input: Resolved, env: Environment): Resolved {
  const count = resolveCount(node, input, env);
  return { ...input, plan: limited(input.plan, node.kind, count, env) };
}

/** Each row draws one number, so samples with the same seed and bounds that do not overlap share no row. */
export function resolveSample(node: Sample, input: Resolved, env: Environment): Resolved {
  if (node.withReplacement) throw unsupportedFeature('Sampling with replacement');
  const seed = node.seed === undefined ? [] : [literal(BigInt(node.seed), BIGINT)];
  const draw = assign('draw', env.binder.call('rand', seed));
  const condition = allOf([
    predicate('>=', draw.column, literal(node.lowerBound, DOUBLE)),
    predicate('<', draw.column, literal(node.upperBound, DOUBLE)),
  ]);
  return { ...input, plan: { kind: 'filter', input: extendPlan(input.plan, [draw]), condition } };
}

function resolveCount({ kind, count }: Limit, input: Resolved, env: Environment): number {
  const { expr } = resolveExpression(count, scopeOf(input, env), INT);
  const refuse = (variant: string, problem: string): Error =>
    invalidLimit.variant(variant, kind.toUpperCase(), problem).at(count.position);
  const value = env.binder.constant(expr);
  if (value === undefined) throw refuse('IS_UNFOLDABLE', 'must be a constant');
  // Drivers choose the width of a parameter themselves.
  const isAccepted = expr.type.kind === 'int' || (count.kind === 'parameter' && isIntegral(expr.type));
  if (!isAccepted) throw refuse('DATA_TYPE', `must be an INT, but is ${typeName(expr.type)}`);
  if (value === null) throw refuse('IS_NULL', 'cannot be NULL');
  if (Number(value) < 0) throw refuse('IS_NEGATIVE', 'cannot be negative');
  return Number(value);
}

function limited(input: Plan, kind: Limit['kind'], count: number, env: Environment): Plan {
  if (kind === 'tail') return lastRows(input, count, env);
  if (kind === 'offset') return { kind: 'limit', input, skip: count, take: null };
  const followsOffset = input.kind === 'limit' && input.take === null;
  return followsOffset ? { ...input, take: count } : { kind: 'limit', input, skip: 0, take: count };
}

function lastRows(input: Plan, count: number, { binder }: Environment): Plan {
  const position = assign('position', overPartitions(binder.call('row_number', []), []));
  const total = assign('total', overPartitions(binder.call('count', [literal(1, INT)]), []));
  const remaining: Expr = binder.call('-', [total.column, position.column]);
  const condition = binder.call('<', [remaining, literal(count, INT)]);
  return { kind: 'filter', input: { kind: 'window', input, functions: [position, total] }, condition };
}
