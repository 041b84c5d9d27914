import { isVolatile } from '../../functions/registry.ts';
import { isCall } from '../../plan/calls.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import { columnsRead } from '../../plan/expr-tree.ts';

export type KeyPair = Readonly<{ probe: Expr; build: Expr; nullSafe: boolean }>;

/** A join's conjuncts by use: equalities between the sides, tests of the probing row alone, and the rest. */
export type JoinCondition = Readonly<{ keys: readonly KeyPair[]; guards: readonly Expr[]; residuals: readonly Expr[] }>;

export function splitCondition(conditions: readonly Expr[], buildColumns: readonly Column[]): JoinCondition {
  const buildIds = new Set(buildColumns.map(({ id }) => id));
  const sideOf = (expr: Expr): 'probe' | 'build' | 'both' | 'neither' => {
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
  return split;
}
