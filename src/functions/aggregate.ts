import type { Block } from '../emit/block.ts';
import type { Code } from '../emit/code.ts';
import type { Value } from '../emit/value.ts';
import type { AggregateCall } from '../plan/expr.ts';
import type { Datum } from '../types/datum.ts';
import type { KernelArgs, NullRule } from './scalar.ts';
import type { Documented, Parameter, ReturnRule, Rewriting, Signature } from './signature.ts';

/** One group's state in generated code. */
export interface StateRow {
  /** The assignable place of a double. */
  number(slot: NumberSlot): Code;
  /** The bytes of a string or a binary are the group's own, and may be changed in place. */
  read(slot: ValueSlot, block: Block): Value;
  write(slot: ValueSlot, value: Value, block: Block): void;
}

export type NumberSlot = Readonly<{ index: number }>;
export type ValueSlot = Readonly<{ index: number; like: Value }>;

/** Hands out the slots of a group's state. */
export interface StateLayout {
  /** A double that starts at 0. */
  number(): NumberSlot;
  /** How many rows the group has been fed. The engine keeps it, once for all aggregates that are fed the same rows, so only `result` may read it. */
  count(): NumberSlot;
  /** A place for any value that the argument can have. It starts as NULL. */
  value(like: Value): ValueSlot;
  /** No group is fed more rows than this. May be infinite. */
  readonly maxRows: number;
  /** Every group is fed at least one row. */
  readonly neverEmpty: boolean;
}

/** An aggregate with a small state. Each thread folds its own rows, and the partial states are merged in any order. */
export interface Fold {
  /** `position` rises with the row's place in the input. */
  update(state: StateRow, args: readonly Value[], block: Block, position: () => Code): void;
  merge(state: StateRow, other: StateRow, block: Block): void;
  result(state: StateRow, block: Block): Value;
}

/** An aggregate of any size. It is fed all of one group, in order, in one thread. */
export interface Accumulator<Args extends unknown[] = Datum[]> {
  add(...args: Args): void;
  /** In a window this is asked between calls of `add`, so the state must survive it. */
  result(): Datum;
}

/**
 * Give `fold` or `accumulate`. With both, the accumulator serves windows and sorted groups.
 * Under `propagate`, the default, rows with a NULL argument are skipped.
 */
interface Implementation<KernelArguments extends unknown[], Nulls extends NullRule> {
  readonly returns: ReturnRule;
  readonly nulls?: Nulls;
  /** True unless set. */
  readonly nullable?: boolean;
  /** `args` bound what `update` will get, which may have a faster form. Their code must not be used. */
  fold?(layout: StateLayout, args: readonly Value[], call: AggregateCall): Fold;
  /** Prepares once in each thread, and returns the maker of each group's accumulator. */
  accumulate?(call: AggregateCall): () => Accumulator<KernelArguments>;
}

export type AggregateImplementation = Implementation<unknown[], NullRule>;

/** A rewrite may give any expression over aggregate calls. DISTINCT and FILTER then go to each of those. */
export type AggregateOverload = Signature<readonly Parameter[], Parameter> & (AggregateImplementation | Rewriting);

export interface AggregateFunction extends Documented {
  readonly kind: 'aggregate';
  /**
   * How WITHIN GROUP (ORDER BY …) is taken; refused if unset.
   * - `order`: it orders the rows that are fed.
   * - `argument`: its one key and the literal 'asc' or 'desc' are put before the written arguments.
   */
  readonly withinGroup?: 'order' | 'argument';
  /** IGNORE NULLS is allowed, and is passed as a last argument of `true`. */
  readonly takesIgnoreNulls?: boolean;
  readonly overloads: readonly AggregateOverload[];
}

export function aggregateOverload<
  const Args extends readonly Parameter[],
  Rest extends Parameter = never,
  Nulls extends NullRule = 'propagate',
>(
  definition: Signature<Args, Rest> & (Implementation<KernelArgs<Args, Rest, Nulls>, Nulls> | Rewriting),
): AggregateOverload {
  return definition as AggregateOverload;
}

export function defineAggregate(definition: Omit<AggregateFunction, 'kind'>): AggregateFunction {
  return { kind: 'aggregate', ...definition };
}
