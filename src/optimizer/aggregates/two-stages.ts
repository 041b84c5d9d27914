import { internalError } from '../../errors/conditions/general.ts';
import { createBinder } from '../../functions/binder.ts';
import { assign, projected } from '../../plan/build.ts';
import { coreCall, ifElse, NEUTRAL_SETTINGS, predicate } from '../../plan/calls.ts';
import { type AggregateCall, type Column, type Expr, literal } from '../../plan/expr.ts';
import { fingerprint } from '../../plan/expr-tree.ts';
import type { Aggregate, Assignment, Plan } from '../../plan/logical.ts';
import { asNullable, passThrough } from '../../plan/output.ts';
import { BIGINT, DOUBLE, isNumeric } from '../../types/data-type.ts';
import { resultForNoRows } from '../properties.ts';

/** Sums of such decimals have room for ten more digits, so no partial sum overflows. */
const MAX_SUMMED_PRECISION = 28;
/** The quotient of such a decimal's sum keeps enough digits that rounding it again changes nothing. */
const MAX_AVERAGED_PRECISION = 15;

const binder = createBinder({
  settings: NEUTRAL_SETTINGS,
  session: { user: '', database: '', startedAt: 0n },
  evaluate: needsNoConstant,
  parseType: needsNoConstant,
});

function needsNoConstant(): never {
  throw internalError('the optimizer bound a call that needs a constant');
}

/** Whether the call's result can be put together from its results on parts of the rows. */
export function isMergeable({ name, args, distinct, orderBy }: AggregateCall): boolean {
  if (distinct || orderBy.length > 0) return false;
  if (name === 'count' || name === 'min' || name === 'max') return true;
  if ((name !== 'sum' && name !== 'avg') || !isNumeric(args[0].type)) return false;
  const { type } = args[0];
  return type.kind !== 'decimal' || type.precision <= (name === 'sum' ? MAX_SUMMED_PRECISION : MAX_AVERAGED_PRECISION);
}

/** Collects the calls of a lower and an upper aggregate that together do the work of one. */
export class TwoStages {
  readonly lower: Assignment<AggregateCall>[] = [];
  readonly #upper: Assignment<AggregateCall>[] = [];
  readonly #results: Assignment[] = [];
  readonly #known = new Map<string, Column>();

  /** Folds parts of a group below, and merges the parts above. The call must be mergeable. */
  merge({ column, expr: call }: Assignment<AggregateCall>): void {
    const expr = call.name === 'avg' ? this.#average(call) : this.#merged(call);
    this.#results.push({ column, expr });
  }

  /** Folds a whole group below, into the one row for which `isItsRow` holds. The result must be orderable. */
  carry({ column, expr: call }: Assignment<AggregateCall>, isItsRow: Expr): void {
    const result = this.#add(this.#upper, {
      ...aggregateCall('max', this.#add(this.lower, call), call),
      filter: isItsRow,
    });
    this.#results.push({ column, expr: orResultForNoRows(result, call) });
  }

  /** Leaves a call to the upper stage alone. */
  above(assignment: Assignment<AggregateCall>): void {
    this.#upper.push(assignment);
    this.#results.push(passThrough(assignment.column));
  }

  /** The upper stage, with the columns of `original`, over an input that holds the lower stage. */
  finish(original: Aggregate, input: Plan, keys = original.keys): Plan {
    const results = new Map(this.#results.map((result) => [result.column.id, result]));
    return projected({ kind: 'aggregate', input, keys, aggregates: this.#upper }, [
      ...keys.map(({ column }) => passThrough(column)),
      ...original.aggregates.flatMap(({ column }) => results.get(column.id) ?? []),
    ]);
  }

  #add(stage: Assignment<AggregateCall>[], call: AggregateCall): Column {
    const name = fingerprint(call);
    let column = this.#known.get(name);
    if (!column) {
      column = assign(call.name, call).column;
      this.#known.set(name, column);
      stage.push({ column, expr: call });
    }
    return asNullable(column);
  }

  #merged(call: AggregateCall): Expr {
    const merger = aggregateCall(call.name === 'count' ? 'sum' : call.name, this.#add(this.lower, call), call);
    return orResultForNoRows(binder.cast(this.#add(this.#upper, merger), call.type), call);
  }

  #average(call: AggregateCall): Expr {
    const [arg] = call.args;
    const value = arg.type.kind === 'bigint' ? binder.cast(arg, DOUBLE) : arg;
    const [sum, count] = ['sum', 'count'].map((name) =>
      this.#merged({ ...aggregateCall(name, value, call), filter: call.filter }),
    );
    const divisor = ifElse(predicate('>', count, literal(0n, BIGINT)), count, literal(null, BIGINT));
    return binder.cast(binder.call('/', [sum, divisor]), call.type);
  }
}

function aggregateCall(name: string, arg: Expr, { settings }: AggregateCall): AggregateCall {
  const call = binder.call(name, [arg], settings);
  if (call.kind !== 'aggregate') throw internalError(`${name} is not a plain aggregate`);
  return call;
}

/** An aggregate's result, given one that is NULL when there were no rows: a count is then 0. */
export function orResultForNoRows(found: Expr, call: AggregateCall): Expr {
  const otherwise = resultForNoRows(call);
  return otherwise.value === null ? found : coreCall('coalesce', [found, otherwise], call.type, false);
}
