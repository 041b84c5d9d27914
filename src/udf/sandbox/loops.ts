// The loops around a user's function. They are compiled in its realm, since V8 inlines no call from one context into
// another, and are written for the batch's arrays, so that a number passes in and out without a call or a box.
import type { Request } from '../exchange.ts';
import { numbersOf, valueReader } from './arguments.ts';
import type { Realm } from './realm.ts';
import type { Results } from './result-vectors.ts';

export type UserFunction = (...args: unknown[]) => unknown;

/** Stores the results of rows `start` up to `end`. */
type Loop = (start: number, end: number, inputs: readonly unknown[], results: Results) => void;

/** `value` is code for the row's value. It finds the batch's arrays and readers in `input0`, `input1` and so on. */
type Inputs = Readonly<{ inputs: readonly unknown[]; value: string }>;

/** A loop is entered often, so that V8 compiles all of it early in the first batch. */
const ROWS_PER_RUN = 1024;

export class Loops {
  readonly #realm: Realm;
  readonly #function: UserFunction;
  readonly #compiled = new Map<string, Loop>();

  constructor(realm: Realm, userFunction: UserFunction) {
    this.#realm = realm;
    this.#function = userFunction;
  }

  callOnRows({ args: { length, columns }, argumentTypes: types }: Request, results: Results): void {
    const inputs: unknown[] = [];
    const input = (value: unknown): string => `input${inputs.push(value) - 1}`;
    const args = columns.map((vector, i) => {
      const numbers = numbersOf(vector, types[i]);
      if (!numbers) return `${input(valueReader(vector, types[i], this.#realm))}(row)`;
      return vector.nulls
        ? `${input(vector.nulls)}[row] === 0 ? ${input(numbers)}[row] : null`
        : `${input(numbers)}[row]`;
    });
    this.#run(0, length, { inputs, value: `f(${args})` }, results);
  }

  /** Stores the array that a vectorized function gave for rows `start` up to `end`. */
  storeAll(values: ArrayLike<unknown>, start: number, end: number, results: Results): void {
    this.#run(start, end, { inputs: [values, start], value: 'input0[row - input1]' }, results);
  }

  #run(start: number, end: number, given: Inputs, results: Results): void {
    const key = `${given.value} ${results.shortcut}`;
    const loop = this.#compiled.get(key) ?? this.#compile(given, results);
    this.#compiled.set(key, loop);
    for (let from = start; from < end; from += ROWS_PER_RUN) {
      loop(from, Math.min(end, from + ROWS_PER_RUN), given.inputs, results);
    }
  }

  #compile({ inputs, value }: Inputs, { shortcut }: Results): Loop {
    const source = `(f, isSafeInteger) => (start, end, inputs, { numbers, take }) => {
      ${inputs.map((_, i) => `const input${i} = inputs[${i}];`).join(' ')}
      for (let row = start; row < end; row++) {
        const value = ${value};
        ${shortcut ? `${shortcut} else` : ''} take(value, row);
      }
    }`;
    const close = this.#realm.evaluate<(f: UserFunction, isSafeInteger: unknown) => Loop>(source);
    return close(this.#function, this.#realm.isSafeInteger);
  }
}
