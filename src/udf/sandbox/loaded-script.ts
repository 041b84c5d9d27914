import { invalidUdf } from '../../errors/conditions/udf.ts';
import type { Script } from '../../plan/expr.ts';
import type { ListVector, Vector } from '../../storage/vector.ts';
import type { ArrayType, StructType } from '../../types/data-type.ts';
import type { Request } from '../exchange.ts';
import {
  fieldRangeReaders,
  objectReader,
  plainNumbers,
  rangeReader,
  type ValueReader,
  valueReader,
} from './arguments.ts';
import { mismatch } from './failures.ts';
import { Realm } from './realm.ts';
import { rowsOfBatch, rowsVector, scalarVector, type Take, valueVector } from './result-vectors.ts';
import { isList } from './results.ts';

type UserFunction = (...args: unknown[]) => unknown;

/** Calls the function for rows `start` up to `end`. Numbers go in `numbers` if it is given, and the rest to `take`. */
type RowLoop = (
  start: number,
  end: number,
  columns: readonly (ArrayLike<number> | ValueReader)[],
  numbers: Float64Array | undefined,
  take: Take,
) => void;

/** The loop is entered often, so that V8 compiles all of it early in the first batch. */
const ROWS_PER_RUN = 1024;

/** Arrays this short stay in the cache, and in V8's young generation. */
const ROWS_PER_ARRAY = 8192;

/** Like `RowLoop`, for the array that a vectorized function gave for the rows from `start` on. */
type TakeAll = (
  values: ArrayLike<unknown>,
  start: number,
  length: number,
  numbers: Float64Array | undefined,
  take: Take,
) => void;

const TAKE_ALL = `(values, start, length, numbers, take) => {
  for (let i = 0; i < length; i++) {
    const value = values[i];
    if (numbers !== undefined && typeof value === 'number') numbers[start + i] = value;
    else take(value, start + i);
  }
}`;

/** A user's function in a realm of its own. */
export class LoadedScript {
  readonly #realm = new Realm();
  readonly #iterate = this.#realm.evaluate<(read: ValueReader, start: number, end: number) => unknown>(
    'function* (read, start, end) { for (let row = start; row < end; row++) yield read(row); }',
  );
  readonly #takeAll = this.#realm.evaluate<TakeAll>(TAKE_ALL);
  readonly #function: UserFunction;
  readonly #loops = new Map<string, RowLoop>();

  constructor({ name, source }: Script) {
    const found = this.#realm.evaluate(source);
    if (typeof found !== 'function') throw invalidUdf(name, 'its source is not a function');
    this.#function = found as UserFunction;
  }

  call(request: Request): Vector {
    switch (request.script.form) {
      case 'row':
        return scalarVector(request, (numbers, take) => this.#eachRow(request, numbers, take));
      case 'table':
        return rowsVector(request.returns, (take) => this.#eachRow(request, undefined, take));
      case 'vectorized':
        return scalarVector(request, (numbers, take) => this.#callVectorized(request, numbers, take));
      case 'batch':
        return this.#callOnBatch(request);
      case 'aggregate':
        return this.#callAggregate(request);
      case 'group':
      case 'partition':
        return this.#callOnGroups(request);
    }
  }

  #invoke(args: readonly unknown[]): unknown {
    return Reflect.apply(this.#function, undefined, args);
  }

  #readers({ args, argumentTypes }: Request): ValueReader[] {
    return args.columns.map((vector, i) => valueReader(vector, argumentTypes[i], this.#realm));
  }

  /** The loop is compiled in the function's realm, since V8 inlines no call from one context into another. */
  #eachRow(request: Request, numbers: Float64Array | undefined, take: Take): void {
    const { args, argumentTypes } = request;
    const columns = this.#readers(request).map((read, i) => plainNumbers(args.columns[i], argumentTypes[i]) ?? read);
    const source = `(f) => (start, end, columns, numbers, take) => {
      ${columns.map((_, i) => `const column${i} = columns[${i}];`).join(' ')}
      for (let row = start; row < end; row++) {
        const value = f(${columns.map((column, i) => `column${i}${typeof column === 'function' ? '(row)' : '[row]'}`)});
        ${numbers ? "if (typeof value === 'number') numbers[row] = value; else" : ''} take(value, row);
      }
    }`;
    const loop = this.#loops.get(source) ?? this.#realm.evaluate<(f: UserFunction) => RowLoop>(source)(this.#function);
    this.#loops.set(source, loop);
    for (let start = 0; start < args.length; start += ROWS_PER_RUN) {
      loop(start, Math.min(args.length, start + ROWS_PER_RUN), columns, numbers, take);
    }
  }

  #callVectorized({ args, argumentTypes }: Request, numbers: Float64Array | undefined, take: Take): void {
    const readers = args.columns.map((vector, i) => rangeReader(vector, argumentTypes[i], this.#realm));
    for (let start = 0; start < args.length; start += ROWS_PER_ARRAY) {
      const length = Math.min(ROWS_PER_ARRAY, args.length - start);
      const values = this.#invoke(readers.map((read) => read(start, start + length)));
      if (!isList(values) || values.length !== length) throw mismatch(values, `an array of ${length}`);
      this.#takeAll(values, start, length, numbers, take);
    }
  }

  /** All the rows that come of one call count as those of its first row. */
  #callOnBatch({ args: { length, columns }, argumentTypes, returns }: Request): Vector {
    const type = argumentTypes[0] as StructType;
    const readers = fieldRangeReaders(columns[0], type, this.#realm).map(
      (read) => (start: number) => read(start, Math.min(length, start + ROWS_PER_ARRAY)),
    );
    const batchFrom = objectReader(type, readers, this.#realm);
    const rowType = (returns as ArrayType).element as StructType;
    return rowsVector(returns, (take) => {
      for (let row = 0; row < length; row++) {
        take(row % ROWS_PER_ARRAY === 0 ? rowsOfBatch(this.#invoke([batchFrom(row)]), rowType) : null);
      }
    });
  }

  #callAggregate({ args, argumentTypes, returns }: Request): Vector {
    const { offsets, items } = args.columns[0] as ListVector;
    const readers = fieldRangeReaders(items, (argumentTypes[0] as ArrayType).element, this.#realm);
    return valueVector(returns, (take) => {
      for (let group = 0; group < args.length; group++) {
        take(this.#invoke(readers.map((read) => read(offsets[group], offsets[group + 1]))));
      }
    });
  }

  #callOnGroups(request: Request): Vector {
    const { script, args, argumentTypes, returns } = request;
    const { offsets, items } = args.columns[0] as ListVector;
    const rowType = (argumentTypes[0] as ArrayType).element;
    const rowsOf =
      script.form === 'group'
        ? rangeReader(items, rowType, this.#realm)
        : this.#iterate.bind(undefined, valueReader(items, rowType, this.#realm));
    const keyReaders = this.#readers(request).slice(1);
    return rowsVector(returns, (take) => {
      for (let group = 0; group < args.length; group++) {
        const [start, end] = [offsets[group], offsets[group + 1]];
        take(start === end ? null : this.#invoke([rowsOf(start, end), ...keyReaders.map((read) => read(group))]));
      }
    });
  }
}
