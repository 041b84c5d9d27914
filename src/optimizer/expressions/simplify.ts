import { allOf, anyOf, conjuncts, FALSE, isCall, predicate, TRUE } from '../../plan/calls.ts';
import type { Call, Expr } from '../../plan/expr.ts';
import { mapChildren, mapSame } from '../../plan/expr-tree.ts';
import { hasValue, isEquality } from './analysis.ts';
import { factorDisjunction } from './factor-disjunction.ts';
import { type Evaluate, foldConstants } from './fold-constants.ts';
import { simplifyBooleans } from './simplify-booleans.ts';
import { simplifyComparisons } from './simplify-comparisons.ts';
import { simplifyConditionals } from './simplify-conditionals.ts';

/** Rewrites one call whose arguments are already simple. Returns the call itself if it has nothing to do. */
type ExpressionRule = (call: Call, evaluate: Evaluate) => Expr;

const RULES: readonly ExpressionRule[] = [
  foldConstants,
  simplifyBooleans,
  factorDisjunction,
  simplifyConditionals,
  simplifyComparisons,
];

/** Applies the expression rules. It remembers its results, since later passes meet the same expressions again. */
export class Simplifier {
  readonly #evaluate: Evaluate;
  readonly #results = new Map<Expr, Expr>();

  constructor(evaluate: Evaluate) {
    this.#evaluate = evaluate;
  }

  readonly simplify = (expr: Expr): Expr => {
    if (expr.kind === 'column' || expr.kind === 'literal') return expr;
    let result = this.#results.get(expr);
    if (result) return result;
    result = mapChildren(expr, this.simplify);
    for (const rule of RULES) if (result.kind === 'call') result = rule(result, this.#evaluate);
    this.#results.set(expr, result).set(result, result);
    return result;
  };

  /** The simplified parts of a filter's or a join's condition. There are none if it always holds. */
  conditions(condition: Expr | null): Expr[] {
    if (!condition) return [];
    const simple = this.simplify(condition);
    return conjuncts(this.simplify(whenTrue(simple))).filter((conjunct) => !hasValue(conjunct, true));
  }
}

/** Simplifies where only truth matters, so that NULL and false are the same. */
function whenTrue(condition: Expr): Expr {
  if (hasValue(condition, null)) return FALSE;
  if (isCall(condition, 'and') || isCall(condition, 'or')) {
    const args = mapSame(condition.args, whenTrue);
    return args === condition.args ? condition : (condition.name === 'and' ? allOf : anyOf)(args);
  }
  if (!isEquality(condition)) return condition;
  const [a, b] = condition.args;
  if (a.kind === 'column' && b.kind === 'column' && a.id === b.id) {
    return condition.name === '=' ? predicate('isnotnull', a) : TRUE;
  }
  return condition.name === '<=>' && !(a.nullable && b.nullable) ? predicate('=', a, b) : condition;
}
