import { isVolatile } from '../../functions/registry.ts';
import { cannotFail } from '../../optimizer/expressions/analysis.ts';
import { isCall } from '../../plan/calls.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import { columnsRead } from '../../plan/expr-tree.ts';
import { isFloating } from '../../types/data-type.ts';
import { typeBounds } from '../../types/datum.ts';

export type KeyPair = Readonly<{ probe: Expr; build: Expr; nullSafe: boolean }>;

/** A pair whose values, each times `sign`, must be in order: `build` first for a low end, and last for a high one. */
export type RangePair = Readonly<{ probe: Expr; build: Expr; sign: number }>;

/** A join's conjuncts by use: equalities between the sides, tests of the probing row alone, and the rest. */
export type JoinCondition = Readonly<{
  keys: readonly KeyPair[];
  guards: readonly Expr[];
  residuals: readonly Expr[];
  /** For a join without keys: a low end that the residuals imply, and perhaps a high end. */
  range: readonly RangePair[];
}>;

type Side = 'probe' | 'build' | 'both' | 'neither';

const LESSER_OPERANDS: ReadonlyMap<string, number> = new Map(Object.entries({ '<': 0, '<=': 0, '>': 1, '>=': 1 }));

export function splitCondition(conditions: readonly Expr[], buildColumns: readonly Column[]): JoinCondition {
  const buildIds = new Set(buildColumns.map(({ id }) => id));
  const sideOf = (expr: Expr): Side => {
    const ids = [...columnsRead([expr]).keys()];
    const built = ids.filter((id) => buildIds.has(id)).length;
    if (isVolatile(expr)) return 'both';
    return ids.length === 0 ? 'neither' : built === 0 ? 'probe' : built === ids.length ? 'build' : 'both';
  };
  const split = { keys: [] as KeyPair[], guards: [] as Expr[], residuals: [] as Expr[] };
  for (const condition of conditions) {
    const operands = isCall(condition, '=') || isCall(condition, '<=>') ? condition.args : [];
    const build = operands.find((operand) => sideOf(operand) === 'build');
    const probe = operands.find((operand) => sideOf(operand) === 'probe');
    if (build && probe) split.keys.push({ probe, build, nullSafe: isCall(condition, '<=>') });
    else if (['probe', 'neither'].includes(sideOf(condition))) split.guards.push(condition);
    else split.residuals.push(condition);
  }
  return { ...split, range: split.keys.length === 0 ? rangeOf(split.residuals, sideOf) : [] };
}

/** An index computes the operands for rows that an earlier conjunct might have kept from them, so they must not fail. */
function rangeOf(conditions: readonly Expr[], sideOf: (expr: Expr) => Side): RangePair[] {
  const orderings = conditions.flatMap((condition) => {
    const lesser = condition.kind === 'call' ? LESSER_OPERANDS.get(condition.name) : undefined;
    if (condition.kind !== 'call' || lesser === undefined) return [];
    const { args } = condition;
    const isNumber = typeBounds(args[0].type) !== undefined || isFloating(args[0].type);
    return isNumber && args.every(cannotFail) ? [[args[lesser], args[1 - lesser]]] : [];
  });
  const low = orderings.find(([lesser, greater]) => sideOf(lesser) === 'build' && sideOf(greater) === 'probe');
  const high = orderings.find(([lesser, greater]) => sideOf(lesser) === 'probe' && sideOf(greater) === 'build');
  const highs = high ? [{ probe: high[0], build: high[1], sign: low ? 1 : -1 }] : [];
  return low ? [{ build: low[0], probe: low[1], sign: 1 }, ...highs] : highs;
}
