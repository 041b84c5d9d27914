import { isVolatile } from '../../functions/registry.ts';
import { assignNull, extended, filtered, joinCondition } from '../../plan/build.ts';
import { allOf, anyOf, conjuncts, isCall } from '../../plan/calls.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Join, JoinType, Plan } from '../../plan/logical.ts';
import { outputIds, outputOf } from '../../plan/output.ts';
import { type ColumnIds, readsAny, readsOnly, substitute } from '../columns.ts';
import { EqualColumns } from '../equal-columns.ts';
import { columnComparedToLiterals, isHarmless, rejectsNulls, withoutRepeats } from '../expressions/analysis.ts';
import type { Simplifier } from '../expressions/simplify.ts';
import { partition } from '../partition.ts';

type Push = (plan: Plan, conditions: readonly Expr[]) => Plan;

/** Shares the conditions above a join, and the join's own, among its sides. `push` goes on into each side. */
export function pushThroughJoin(join: Join, conditions: readonly Expr[], simplifier: Simplifier, push: Push): Plan {
  const [leftIds, rightIds] = [outputIds(join.left), outputIds(join.right)];
  const type = withoutNeedlessPadding(join.type, conditions, leftIds, rightIds);
  let on = simplifier.conditions(join.condition);
  let above = conditions;
  if (on.some(isVolatile)) {
    return filtered({ ...join, left: push(join.left, []), right: push(join.right, []) }, above);
  }
  if (type === 'left' && above.some((condition) => keepsOnlyUnmatched(condition, on, rightIds))) {
    const padded = extended({ ...join, type: 'anti' }, outputOf(join.right).map(assignNull));
    return push(padded, above);
  }
  if (type === 'inner') [on, above] = [[...on, ...above], []];

  const [toLeft, toRight]: Expr[][] = [[], []];
  const move = (from: readonly Expr[], ids: ColumnIds, to: Expr[]): Expr[] => {
    const [inside, rest] = partition(from, (condition) => readsOnly(condition, ids));
    for (const condition of [...inside, ...rest.flatMap((other) => impliedFor(other, ids))]) to.push(condition);
    return rest;
  };
  // A side whose rows come out unchanged can be filtered by what is above; one that only matches, by the join's own.
  if (type === 'right') above = move(above, rightIds, toRight);
  else if (type !== 'full') above = move(above, leftIds, toLeft);
  const known = [...on, ...toLeft, ...toRight];
  if (type === 'inner' || type === 'semi' || type === 'right') {
    on = move(on, leftIds, toLeft);
    move(throughEqualities(known), leftIds, toLeft);
  }
  if (type !== 'right' && type !== 'full') {
    on = move(on, rightIds, toRight);
    move(throughEqualities(known), rightIds, toRight);
  }
  const [left, right] = [push(join.left, withoutRepeats(toLeft)), push(join.right, withoutRepeats(toRight))];
  return filtered({ ...join, type, left, right, condition: joinCondition(withoutRepeats(on)) }, above);
}

/** An outer join need not make the NULL-padded rows that a condition above it rejects. */
function withoutNeedlessPadding(
  type: JoinType,
  conditions: readonly Expr[],
  leftIds: ColumnIds,
  rightIds: ColumnIds,
): JoinType {
  if (type !== 'left' && type !== 'right' && type !== 'full') return type;
  const keepsLeft = type !== 'right' && !conditions.some((condition) => rejectsNulls(condition, rightIds));
  const keepsRight = type !== 'left' && !conditions.some((condition) => rejectsNulls(condition, leftIds));
  if (keepsLeft) return keepsRight ? 'full' : 'left';
  return keepsRight ? 'right' : 'inner';
}

/** Whether this is `key IS NULL`, for a right column that no match can have NULL. */
function keepsOnlyUnmatched(condition: Expr, on: readonly Expr[], rightIds: ColumnIds): boolean {
  const key = isCall(condition, 'isnull') ? condition.args[0] : undefined;
  return key?.kind === 'column' && rightIds.has(key.id) && on.some((part) => rejectsNulls(part, new Set([key.id])));
}

/** What an OR over both sides demands of one: `(a1 AND b1) OR (a2 AND b2)` implies `a1 OR a2`. */
function impliedFor(condition: Expr, ids: ColumnIds): Expr[] {
  if (!isCall(condition, 'or') || !readsAny(condition, ids)) return [];
  const demands = (part: Expr): Expr[] => (readsOnly(part, ids) ? [part].filter(isHarmless) : impliedFor(part, ids));
  const branches = condition.args.map((branch) => conjuncts(branch).flatMap(demands));
  return branches.some((branch) => branch.length === 0) ? [] : [anyOf(withoutRepeats(branches.map(allOf)))];
}

/** From `a = b` and `a < 5`, `b < 5`. */
function throughEqualities(conditions: readonly Expr[]): Expr[] {
  let equal: EqualColumns | undefined;
  return conditions.flatMap((condition) => {
    const column = columnComparedToLiterals(condition);
    if (!column) return [];
    equal ??= new EqualColumns(conditions);
    const others = equal.classOf(column).filter(({ id }) => id !== column.id);
    return others.map((other) => substitute(condition, new Map([[column.id, other]])));
  });
}
