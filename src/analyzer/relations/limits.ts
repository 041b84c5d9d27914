import { invalidLimit } from '../../errors/conditions/queries.ts';
import { assign } from '../../plan/build.ts';
import { type Expr, literal } from '../../plan/expr.ts';
import type { Plan } from '../../plan/logical.ts';
import { mapInputs } from '../../plan/plan-tree.ts';
import type { Limit } from '../../plan/unresolved/relation.ts';
import { INT, isIntegral, typeName } from '../../types/data-type.ts';
import type { Environment } from '../environment.ts';
import { resolveExpression } from '../expressions/expression.ts';
import { scopeOf } from '../expressions/scope.ts';
import type { Resolved } from '../resolved.ts';
import { overPartitions } from './window-nodes.ts';

export function resolveLimit(node: Limit, input: Resolved, env: Environment): Resolved {
  const count = resolveCount(node, input, env);
  const plan = node.kind === 'limit' ? withoutRowLimit(input.plan) : input.plan;
  return { ...input, plan: count === undefined ? plan : limited(plan, node.kind, count, env) };
}

/** A LIMIT right above a recursion takes the place of the setting that limits its rows. */
function withoutRowLimit(plan: Plan): Plan {
  if (plan.kind === 'recursion') return { ...plan, maxRows: Number.MAX_SAFE_INTEGER };
  return plan.kind === 'project' || plan.kind === 'limit' ? mapInputs(plan, withoutRowLimit) : plan;
}

/** A parameter may be NULL, which sets no limit, as in PostgreSQL. */
function resolveCount({ kind, count }: Limit, input: Resolved, env: Environment): number | undefined {
  if (!count) return undefined;
  const { rowCountType } = env.dialect;
  const scope = scopeOf(input, env);
  const written = resolveExpression(count, scope, rowCountType).expr;
  const expr = env.dialect.typedAs?.(written, rowCountType, scope) ?? written;
  // Drivers choose the width of a parameter themselves.
  const isLenient = count.kind === 'parameter' || rowCountType.kind === 'bigint';
  const refuse = (variant: string, problem: string): Error =>
    invalidLimit.variant(variant, kind.toUpperCase(), problem).at(count.position);
  const value = env.binder.constant(expr);
  if (value === undefined) throw refuse('IS_UNFOLDABLE', 'must be a constant');
  if (value === null && isLenient) return undefined;
  const isAccepted = expr.type.kind === 'int' || (isLenient && isIntegral(expr.type));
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
