import { invalidUdf } from '../../errors/conditions/udf.ts';
import type { Script } from '../../plan/expr.ts';
import { ROWS_PER_ARRAY } from '../../plan/scripts.ts';
import type { ListVector, Vector } from '../../storage/vector.ts';
import type { ArrayType, StructType } from '../../types/data-type.ts';
import type { Request } from '../exchange.ts';
import { fieldRangeReaders, objectReader, rangeReader, type ValueReader, valueReader } from './arguments.ts';
import { mismatch } from './failures.ts';
import { Loops, type UserFunction } from './loops.ts';
import { Realm } from './realm.ts';
import { type Results, rowsOfBatch, rowsOfFrames, rowsVector, scalarVector, valueVector } from './result-vectors.ts';
import { isList } from './results.ts';

type FrameReader = Readonly<{ hasRows(list: number): boolean; frameAt: ValueReader }>;

/** A user's function in a realm of its own. */
export class LoadedScript {
  readonly #realm = new Realm();
  readonly #iterate = this.#realm.evaluate<(read: ValueReader, start: number, end: number) => unknown>(
    'function* (read, start, end) { for (let row = start; row < end; row++) yield read(row); }',
  );
  readonly #function: UserFunction;
  readonly #loops: Loops;

  constructor({ name, source }: Script) {
    const found = this.#realm.evaluate(source);
    if (typeof found !== 'function') throw invalidUdf(name, 'its source is not a function');
    this.#function = found as UserFunction;
    this.#loops = new Loops(this.#realm, this.#function);
  }

  call(request: Request): Vector {
    switch (request.script.form) {
      case 'row':
        return scalarVector(request, (results) => this.#loops.callOnRows(request, results));
      case 'table':
        return rowsVector(request.returns, (take) => this.#loops.callOnRows(request, { take }));
      case 'vectorized':
        return scalarVector(request, (results) => this.#callVectorized(request, results));
      case 'batch':
        return this.#callOnBatch(request);
      case 'aggregate':
        return this.#callAggregate(request);
      case 'group':
      case 'partition':
        return this.#callOnGroups(request);
      case 'frames':
        return this.#callOnFrames(request);
    }
  }

  #invoke(args: readonly unknown[]): unknown {
    return Reflect.apply(this.#function, undefined, args);
  }

  #callVectorized({ args, argumentTypes }: Request, results: Results): void {
    const readers = args.columns.map((vector, i) => rangeReader(vector, argumentTypes[i], this.#realm));
    for (let start = 0; start < args.length; start += ROWS_PER_ARRAY) {
      const length = Math.min(ROWS_PER_ARRAY, args.length - start);
      const values = this.#invoke(readers.map((read) => read(start, start + length)));
      if (!isList(values) || values.length !== length) throw mismatch(values, `an array of ${length}`);
      this.#loops.storeAll(values, start, start + length, results);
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

  #callOnGroups({ script, args, argumentTypes, returns }: Request): Vector {
    const { offsets, items } = args.columns[0] as ListVector;
    const rowType = (argumentTypes[0] as ArrayType).element;
    const rowsOf =
      script.form === 'group'
        ? rangeReader(items, rowType, this.#realm)
        : this.#iterate.bind(undefined, valueReader(items, rowType, this.#realm));
    const keyReaders = args.columns.slice(1).map((key, i) => valueReader(key, argumentTypes[i + 1], this.#realm));
    return rowsVector(returns, (take) => {
      for (let group = 0; group < args.length; group++) {
        const [start, end] = [offsets[group], offsets[group + 1]];
        take(start === end ? null : this.#invoke([rowsOf(start, end), ...keyReaders.map((read) => read(group))]));
      }
    });
  }

  #callOnFrames({ args: { length, columns }, argumentTypes, returns }: Request): Vector {
    const sides = Array.from({ length: columns.length / 2 }, (_, side) => ({
      keyAt: valueReader(columns[2 * side], argumentTypes[2 * side], this.#realm),
      ...this.#frameReader(columns[2 * side + 1] as ListVector, argumentTypes[2 * side + 1] as ArrayType),
    }));
    const rowType = (returns as ArrayType).element as StructType;
    return rowsVector(returns, (take) => {
      for (let group = 0; group < length; group++) {
        const present = sides.find(({ hasRows }) => hasRows(group));
        const frames = present && this.#invoke([present.keyAt(group), ...sides.map(({ frameAt }) => frameAt(group))]);
        take(rowsOfFrames(frames, rowType));
      }
    });
  }

  /** A NULL list is a frame without rows. */
  #frameReader({ offsets, items, nulls }: ListVector, { element }: ArrayType): FrameReader {
    const endOf = (list: number): number => offsets[nulls?.[list] ? list : list + 1];
    const readers = fieldRangeReaders(items, element, this.#realm).map(
      (read) => (list: number) => read(offsets[list], endOf(list)),
    );
    return {
      hasRows: (list) => endOf(list) > offsets[list],
      frameAt: objectReader(element as StructType, readers, this.#realm),
    };
  }
}
