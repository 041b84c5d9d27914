import { unresolvedUsingColumn } from '../../errors/conditions/names.ts';
import { joinConditionNotBoolean } from '../../errors/conditions/queries.ts';
import { invalidLateralJoinType } from '../../errors/conditions/syntax.ts';
import { assign, extended } from '../../plan/build.ts';
import { allOf } from '../../plan/calls.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Plan } from '../../plan/logical.ts';
import { outputIds } from '../../plan/output.ts';
import { outerColumnsOf } from '../../plan/plan-tree.ts';
import type { Expression } from '../../plan/unresolved/expression.ts';
import type { Join } from '../../plan/unresolved/relation.ts';
import { BOOLEAN, typeName } from '../../types/data-type.ts';
import { type Environment, positioned } from '../environment.ts';
import { columnsNamed } from '../expressions/columns.ts';
import { resolveExpression } from '../expressions/expression.ts';
import { requireRowWise } from '../expressions/placement.ts';
import { scopeOf } from '../expressions/scope.ts';
import { asCondition } from '../expressions/unknown-membership.ts';
import {
  columnsOf,
  type NamedColumn,
  type Namespace,
  ONE_ROW,
  qualify,
  type Resolved,
  withNullableColumns,
} from '../resolved.ts';
import { resolveRelation } from './relation.ts';

export function resolveJoin(node: Join, env: Environment): Resolved {
  const { type } = node;
  if (node.lateral && type !== 'inner' && type !== 'cross' && type !== 'left')
    throw invalidLateralJoinType(type.toUpperCase());
  const left = resolveRelation(node.left, env);
  const right = resolveRelation(
    node.right,
    node.lateral ? { ...env, outer: { scope: scopeOf(left, env), reads: [] } } : env,
  );
  const leftOutput = type === 'right' || type === 'full' ? withNullableColumns(left) : left;
  const rightOutput = type === 'left' || type === 'full' ? withNullableColumns(right) : right;

  const names = node.natural ? commonNames(left, right, env) : node.using;
  if (names) {
    const [leftKeys, rightKeys] = [keysOf(names, left, 'left', env), keysOf(names, right, 'right', env)];
    const equalities = leftKeys.map((key, i) => env.binder.call('=', [key.column, rightKeys[i].column]));
    const plan = joinPlan(node, left.plan, right.plan, names.length > 0 ? allOf(equalities) : null);
    return mergeKeys(node, plan, names, leftOutput, rightOutput, env);
  }
  const condition = node.condition ? resolveCondition(node.condition, sideBySide(left, right), env) : null;
  const plan = joinPlan(node, left.plan, right.plan, condition);
  return { plan, ...sideBySide(leftOutput, type === 'semi' || type === 'anti' ? ONE_ROW : rightOutput) };
}

function sideBySide(left: Namespace, right: Namespace): Namespace {
  return { columns: [...left.columns, ...right.columns], hidden: [...left.hidden, ...right.hidden] };
}

function resolveCondition(written: Expression, input: Namespace, env: Environment): Expr {
  try {
    const { expr } = resolveExpression(written, scopeOf(input, env), BOOLEAN);
    if (expr.type.kind !== 'boolean') throw joinConditionNotBoolean(typeName(expr.type));
    return requireRowWise(asCondition(expr), 'A join condition');
  } catch (thrown) {
    throw positioned(thrown, written.position);
  }
}

function joinPlan(node: Join, left: Plan, right: Plan, condition: Expr | null): Plan {
  const type = node.type === 'cross' ? 'inner' : node.type;
  if (!node.lateral) return { kind: 'join', type, left, right, condition };
  if (type === 'inner' && right.kind === 'generate' && right.input === ONE_ROW.plan) {
    const generated: Plan = { ...right, input: left };
    return condition ? { kind: 'filter', input: generated, condition } : generated;
  }
  const leftIds = outputIds(left);
  const lateral = [...outerColumnsOf(right).keys()].some((id) => leftIds.has(id));
  return { kind: 'join', type, left, right, condition, lateral };
}

function commonNames(left: Namespace, right: Namespace, env: Environment): string[] {
  const shared = columnsOf(left).filter(({ name }) => columnsNamed(name, right.columns, env).length > 0);
  return [...new Map(shared.map(({ name }) => [env.fold(name), name])).values()];
}

function keysOf(names: readonly string[], input: Namespace, side: string, env: Environment): NamedColumn[] {
  return names.map((name) => {
    const [key] = columnsNamed(name, input.columns, env);
    if (key) return key;
    throw unresolvedUsingColumn(
      name,
      side,
      columnsOf(input).map((column) => column.name),
    );
  });
}

/** USING shows each pair of keys once, before the other columns, and hides the rest of the pair. */
function mergeKeys(
  { type }: Join,
  join: Plan,
  names: readonly string[],
  left: Namespace,
  right: Namespace,
  env: Environment,
): Resolved {
  const [leftKeys, rightKeys] = [keysOf(names, left, 'left', env), keysOf(names, right, 'right', env)];
  const both = sideBySide(left, type === 'semi' || type === 'anti' ? ONE_ROW : right);
  const keys = new Set([...leftKeys, ...rightKeys]);
  const result = (plan: Plan, shown: readonly NamedColumn[], hidden: readonly NamedColumn[]): Resolved => ({
    plan,
    columns: [...shown, ...both.columns.filter((named) => !keys.has(named))],
    hidden: [...hidden, ...both.hidden],
  });
  if (type === 'semi' || type === 'anti') return result(join, leftKeys, []);
  if (type === 'right') return result(join, rightKeys, leftKeys);
  if (type !== 'full') return result(join, leftKeys, rightKeys);
  const merged = leftKeys.map(({ column }, i) =>
    assign(column.name, env.binder.call('coalesce', [column, rightKeys[i].column])),
  );
  return result(extended(join, merged), qualify(merged.map(({ column }) => column)), [...leftKeys, ...rightKeys]);
}
