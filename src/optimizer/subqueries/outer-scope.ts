import { copyOf, named, newSubplanId } from '../../plan/build.ts';
import type { Column } from '../../plan/expr.ts';
import type { Plan, Shared } from '../../plan/logical.ts';
import { outputIds, outputOf } from '../../plan/output.ts';
import { outerColumnsOf } from '../../plan/plan-tree.ts';
import { copyPlan } from '../copy-plan.ts';
import { somePlan } from '../properties.ts';

/** A plan, with a column of its own that stands for each of some outer columns, by the outer column's id. */
export type Bound = Readonly<{ plan: Plan; values: ReadonlyMap<number, Column> }>;

/** The left side of a dependent join: the rows whose columns a subquery reads. */
export class OuterScope {
  readonly #left: Plan;
  readonly #ids: ReadonlySet<number>;
  #shared: Shared | undefined;

  constructor(left: Plan) {
    this.#left = left;
    this.#ids = outputIds(left);
  }

  has(id: number): boolean {
    return this.#ids.has(id);
  }

  /** The columns of this scope that a plan reads. Those of scopes further out are constants at this level. */
  columnsReadBy(plan: Plan): Column[] {
    return [...outerColumnsOf(plan).values()].filter(({ id }) => this.has(id));
  }

  /** The outer rows. Ask once the subquery is rewritten, since a domain makes them shared. */
  rows(): Plan {
    return this.#shared ?? this.#left;
  }

  /** The distinct combinations of some outer columns. */
  domain(columns: readonly Column[]): Bound {
    const input = this.#rowsAgain();
    const [original, again] = [outputOf(this.#left), outputOf(input)];
    const keys = columns.map(({ id }) => named(again[original.findIndex((column) => column.id === id)]));
    return {
      plan: { kind: 'aggregate', input, keys, aggregates: [] },
      values: new Map(columns.map(({ id }, i) => [id, keys[i].column])),
    };
  }

  #rowsAgain(): Plan {
    const left = this.#left;
    const canRunOnce = outerColumnsOf(left).size === 0 && !somePlan(left, ({ kind }) => kind === 'previousRound');
    if (!canRunOnce) return copyPlan(left);
    const output = outputOf(left);
    const fields = output.map((_, i) => i);
    this.#shared ??= { kind: 'shared', id: newSubplanId(), plan: copyPlan(left), fields, output };
    return { ...this.#shared, output: output.map(copyOf) };
  }
}
