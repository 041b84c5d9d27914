import type { Block } from '../emit/block.ts';
import type { Code } from '../emit/code.ts';
import type { Form, Value } from '../emit/value.ts';
import type { Call, Expr } from '../plan/expr.ts';
import type { Datum } from '../types/datum.ts';
import type { Documented, HeldBy, Parameter, ReturnRule, Rewriting, Signature } from './signature.ts';

/** - `propagate`, the default: a NULL argument gives NULL, and the implementation never sees one.
 *  - `handle`: the implementation sees NULLs. */
export type NullRule = 'propagate' | 'handle';

type Passed<P, Nulls> = HeldBy<P> | (Nulls extends 'handle' ? null : never);

export type KernelArgs<Args extends readonly Parameter[], Rest, Nulls> = [
  ...{ [I in keyof Args]: Passed<Args[I], Nulls> },
  ...Passed<Rest, Nulls>[],
];

/** Where an emitter writes, and the call that it writes for. */
export interface EmitSite {
  readonly call: Call;
  readonly block: Block;
  /** The row's place in the input, as a safe integer that does not depend on the thread count. */
  rowPosition(): Code;
}

/** Evaluates an argument in the given block, so that it runs, and can fail, only on that path. */
export type LazyValue = (block: Block) => Value;

/** Code for the datum, a faster form, or a whole value when the result has NULLs of its own. */
export type Emitted = Code | Form | Value;

/** Give one of `run`, `prepare`, `emit` and `emitLazy`; or `emit` for the fast forms and a kernel for the rest. */
interface Implementation<KernelArguments extends unknown[], Nulls extends NullRule> {
  readonly returns: ReturnRule;
  readonly nulls?: Nulls;
  /** Whether the result can be NULL. If unset: when an argument can be, and always under `handle` or with a kernel. */
  readonly nullable?: boolean | ((args: readonly Expr[], ansi: boolean) => boolean);
  /** A kernel over datums. It may return null. */
  run?(...args: KernelArguments): Datum;
  /** Makes the kernel, once in each thread, from the call's types, settings and literal arguments. */
  prepare?(call: Call): (...args: KernelArguments) => Datum;
  /** Inline code. Returning undefined, before anything was written, leaves the call to the kernel. */
  emit?(args: readonly Value[], site: EmitSite): Emitted | undefined;
  /** Inline code that decides which arguments are evaluated. It sees NULLs. */
  emitLazy?(args: readonly LazyValue[], site: EmitSite): Value;
}

export type ScalarImplementation = Implementation<unknown[], NullRule>;
export type ScalarOverload = Signature<readonly Parameter[], Parameter> & (ScalarImplementation | Rewriting);

export interface ScalarFunction extends Documented {
  readonly kind: 'scalar';
  /** Two calls with equal arguments may differ, so a call is never folded, repeated, shared or moved. */
  readonly volatile?: boolean;
  /** A volatile call that is made for what it does, so it stays even if nothing reads its value. */
  readonly hasEffect?: boolean;
  /** PostgreSQL's set functions: each element of the array that it returns is a row. */
  readonly returnsSet?: boolean;
  /** The first that takes the arguments as they are wins; failing that, the first that takes them with casts. */
  readonly overloads: readonly ScalarOverload[];
}

/** Checks a kernel's parameters against the signature, then forgets their types. */
export function overload<
  const Args extends readonly Parameter[],
  Rest extends Parameter = never,
  Nulls extends NullRule = 'propagate',
>(
  definition: Signature<Args, Rest> & (Implementation<KernelArgs<Args, Rest, Nulls>, Nulls> | Rewriting),
): ScalarOverload {
  return definition as ScalarOverload;
}

export function defineScalar(definition: Omit<ScalarFunction, 'kind'>): ScalarFunction {
  return { kind: 'scalar', ...definition };
}
