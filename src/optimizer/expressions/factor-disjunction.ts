import { isVolatile } from '../../functions/registry.ts';
import { allOf, anyOf, conjuncts } from '../../plan/calls.ts';
import type { Call, Expr } from '../../plan/expr.ts';
import { fingerprint } from '../../plan/expr-tree.ts';
import { isHarmless } from './analysis.ts';

/** `(a AND b) OR (a AND c)` is `a AND (b OR c)`, which may uncover a join key. */
export function factorDisjunction(call: Call): Expr {
  if (call.name !== 'or') return call;
  const branches = call.args.map(conjuncts);
  let common = branches[0].filter(isHarmless);
  for (let i = 1; i < branches.length && common.length > 0; i++) {
    const present = new Set(branches[i].map(fingerprint));
    common = common.filter((factor) => present.has(fingerprint(factor)));
  }
  if (common.length === 0 || isVolatile(call)) return call;
  const factored = new Set(common.map(fingerprint));
  const rests = branches.map((branch) => branch.filter((factor) => !factored.has(fingerprint(factor))));
  return allOf(rests.some((rest) => rest.length === 0) ? common : [...common, anyOf(rests.map(allOf))]);
}
