import { type Context, compileFunction, createContext, runInContext } from 'node:vm';

/** A context's globals are found through an interceptor, which is slow, so the ones used most are bound to locals. */
const BOUND_GLOBALS =
  'Math, Number, String, Boolean, BigInt, Array, Object, Date, Map, Set, JSON, RegExp, Symbol, Float64Array, ' +
  'parseInt, parseFloat, isNaN, isFinite';

/** A struct is read by name. Like a row of the client library, it can also be read by position and destructured. */
const ROW_CLASS = `(names) => {
  class Row {
    *[Symbol.iterator]() { for (const name of names) yield this[name]; }
  }
  for (const [position, name] of names.entries()) {
    if (!names.includes(String(position))) Object.defineProperty(Row.prototype, position, { get() { return this[name]; } });
  }
  return Row;
}`;

/** Compiled in the realm, where V8 learns to make the array one of doubles from the start. */
const COPY_NUMBERS = `(numbers, start, end) => {
  const copy = new Array(end - start);
  for (let i = 0; i < copy.length; i++) copy[i] = numbers[start + i];
  return copy;
}`;

type RowClass = new () => Record<string, unknown>;
type Constructors = Pick<typeof globalThis, 'Array' | 'Date' | 'Map' | 'Uint8Array'>;

/**
 * A bare context: JavaScript's own objects, and none of Node's. Every value that a function is given is made by the
 * realm's constructors, since any object from outside would lead, through its prototype, to the process.
 */
export class Realm {
  readonly #context: Context = createContext(Object.create(null));
  /** These two are taken before any user's code has run. */
  readonly types: Constructors = runInContext('({ Array, Date, Map, Uint8Array })', this.#context);
  readonly isSafeInteger: unknown = runInContext('Number.isSafeInteger', this.#context);
  readonly copyNumbers =
    this.evaluate<(numbers: ArrayLike<number>, start: number, end: number) => number[]>(COPY_NUMBERS);
  readonly #defineRowClass = this.evaluate<(names: readonly string[]) => RowClass>(ROW_CLASS);
  readonly #rowClasses = new Map<string, RowClass>();

  rowClass(names: readonly string[]): RowClass {
    const key = JSON.stringify(names);
    const found = this.#rowClasses.get(key) ?? this.#defineRowClass(names);
    this.#rowClasses.set(key, found);
    return found;
  }

  /** The value of an expression. */
  evaluate<Value>(source: string): Value {
    const code = `'use strict'; const { ${BOUND_GLOBALS} } = globalThis; return (${source}\n);`;
    return compileFunction(code, [], { parsingContext: this.#context })();
  }
}
