import { evaluateBriefly, isCheap } from '../../codegen/cheap-constants.ts';
import { evaluate } from '../../codegen/evaluate.ts';
import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { SqlError } from '../../errors/sql-error.ts';
import type { Work } from '../../executor/work.ts';
import type { Evaluate } from '../../optimizer/expressions/fold-constants.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import { fingerprint, mapChildren } from '../../plan/expr-tree.ts';
import { holdsScript } from '../../plan/scripts.ts';
import type { Datum } from '../../types/datum.ts';
import { NotReady } from '../table-bindings.ts';
import { type ConstantOutcome, constantTask } from './constant-task.ts';

/** Each round folds one more level of costly calls. Those nested deeper are left to run with the rows. */
const MAX_ROUNDS = 4;

/** Any SqlError makes the optimizer leave a call as it is. */
const NOT_FOLDED = unsupportedFeature('Folding this constant');

/** One statement's constants. Those that may be slow or large are computed in a worker, where they can be stopped. */
export class Constants {
  /** Of all that the workers have computed. */
  size = 0;
  readonly #work: Work;
  readonly #known = new Map<string, ConstantOutcome>();
  #canWait = false;

  constructor(work: Work) {
    this.#work = work;
  }

  /** Runs an analysis whose caller starts it again after `NotReady`. */
  waiting<Value>(analysis: () => Value): Value {
    const outer = this.#canWait;
    this.#canWait = true;
    try {
      return analysis();
    } finally {
      this.#canWait = outer;
    }
  }

  /** For the analyzer, which cannot go on without the value. */
  readonly evaluate: Evaluate = (expr) => {
    if (isCheap(expr) || holdsScript(expr)) return evaluate(expr);
    if (!this.#canWait) return evaluateBriefly(expr);
    const key = cacheKey(expr);
    const known = this.#known.get(key);
    if (!known) throw new NotReady(this.#compute(new Map([[key, expr]])));
    return valueIn(known);
  };

  /** For an optimizer that cannot wait. What it leaves unfolded is put in `missing`. */
  folding(missing?: Map<string, Expr>): Evaluate {
    return (expr) => {
      if (isCheap(expr)) return evaluate(expr);
      if (holdsScript(expr)) throw NOT_FOLDED;
      const key = cacheKey(expr);
      const known = this.#known.get(key);
      if (known) return valueIn(known);
      missing?.set(key, expr);
      throw NOT_FOLDED;
    };
  }

  /** Optimizes again for as long as the workers have new values to offer. */
  async fold<Optimized>(optimize: (evaluate: Evaluate) => Optimized): Promise<Optimized> {
    for (let round = 0; ; round++) {
      const missing = new Map<string, Expr>();
      const optimized = optimize(this.folding(missing));
      if (missing.size === 0 || round === MAX_ROUNDS) return optimized;
      await this.#compute(missing);
    }
  }

  async #compute(exprs: ReadonlyMap<string, Expr>): Promise<void> {
    const [outcomes] = (await this.#work.run(constantTask, [...exprs.values()], 1)).morsels;
    for (const [i, key] of [...exprs.keys()].entries()) this.#known.set(key, outcomes[i]);
    for (const outcome of outcomes) if ('size' in outcome) this.size += outcome.size;
  }
}

function valueIn(outcome: ConstantOutcome): Datum {
  if ('failure' in outcome) throw new SqlError(outcome.failure);
  return outcome.value;
}

/** Each analysis gives lambda parameters new ids, so they are numbered afresh. */
function cacheKey(root: Expr): string {
  const ids = new Map<number, number>();
  const renumbered = (column: Column): Column => {
    if (!ids.has(column.id)) ids.set(column.id, ids.size);
    return { ...column, id: ids.get(column.id) as number };
  };
  const renumber = (expr: Expr): Expr => {
    if (expr.kind === 'column') return renumbered(expr);
    return mapChildren(
      expr.kind === 'lambda' ? { ...expr, parameters: expr.parameters.map(renumbered) } : expr,
      renumber,
    );
  };
  return fingerprint(renumber(root));
}
