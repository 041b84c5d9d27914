import type { Block } from '../emit/block.ts';
import { ALWAYS, bind, type Code, js, NEVER, not } from '../emit/code.ts';
import { datumOf, utf8Of, type Value } from '../emit/value.ts';
import { type Allocator, wordsOf } from '../storage/allocator.ts';
import { BytesBuilder, createBuilder } from '../storage/builders.ts';
import { dictionaryVector, floatingVector, integerVector, longVector } from '../storage/make-vector.ts';
import { CHUNK_ROWS, type Chunk, type Vector } from '../storage/vector.ts';
import { isFloating } from '../types/data-type.ts';
import { fitsInt32, isLongBacked } from '../types/datum.ts';

import type { Routine } from './routine.ts';

const MAX_STAGED_VALUES = 2 ** 21;
const MAX_STAGED_TEXT = 2 ** 25;

type Finisher = (length: number, allocator: Allocator) => Vector;

/** Collects rows from generated code in reused arrays, and turns them into chunks. */
export class ChunkWriter {
  length = 0;
  /** The length at which the loop calls `stopAt`. */
  nextStop = 1;
  #whenFull = (): void => {};
  readonly #capacity: number;
  readonly #scratch: Allocator;
  readonly #finishers: Finisher[] = [];
  readonly #texts: BytesBuilder[] = [];

  constructor(capacity: number, scratch: Allocator) {
    this.#capacity = Math.max(1, capacity);
    this.#scratch = scratch;
  }

  static capacityFor(columns: number, maxRows: number): number {
    return Math.min(CHUNK_ROWS, maxRows, Math.ceil(MAX_STAGED_VALUES / columns));
  }

  /** Whether long strings make it time for a chunk, although there is room for more rows. */
  get heavy(): boolean {
    return this.#texts.some(({ byteLength }) => byteLength > MAX_STAGED_TEXT);
  }

  /** Emits the writing of one row. `whenFull` must `take` the rows; without it they must all fit. */
  emitRow(values: readonly Value[], block: Block, routine: Routine, whenFull?: () => void): void {
    const length = js`${bind(this, 'writer')}.length`;
    const count = routine.prologue.variable('count', length);
    for (const value of values) this.#finishers.push(this.#emitColumn(value, count, block));
    if (whenFull) {
      const writer = bind(this, 'writer');
      const stop = routine.prologue.variable('stop', js`${writer}.nextStop`);
      const stopped = block.when(js`++${count} >= ${stop}`);
      stopped.add(js`${count} = ${writer}.stopAt(${count}) | 0`);
      stopped.add(js`${stop} = ${writer}.nextStop`);
      this.#whenFull = whenFull;
    } else {
      block.add(js`${count}++`);
    }
    routine.epilogue.add(js`${length} = ${count}`);
  }

  /**
   * Returns the new length. The first stops come early and do nothing: V8 throws a loop's machine code away when it
   * reaches a call that had not run before it was compiled.
   */
  stopAt(length: number): number {
    this.length = length;
    this.nextStop = Math.min(this.#capacity, 2 * this.nextStop);
    if (length === this.#capacity) this.#whenFull();
    return this.length;
  }

  take(allocator: Allocator): Chunk {
    const { length } = this;
    this.length = 0;
    return { length, columns: this.#finishers.map((finish) => finish(length, allocator)) };
  }

  #emitColumn(value: Value, row: Code, block: Block): Finisher {
    const { type } = value;
    if (value.isNull === ALWAYS || value.form === 'utf8') return this.#emitBuilt(value, block);
    const stage = <Staged extends Int32Array | Float32Array | Float64Array>(array: Staged, code: Code) => {
      block.add(js`${bind(array, 'out')}[${row}] = ${code}`);
      const nulls = this.#emitNulls(value, row, block);
      return (length: number) => [array.subarray(0, length) as Staged, nulls(length)] as const;
    };
    const ints = (): Int32Array => this.#scratch.allocate(Int32Array, this.#capacity);
    const doubles = (): Float64Array => this.#scratch.allocate(Float64Array, this.#capacity);

    if (value.form === 'coded') {
      const staged = stage(ints(), value.code);
      return (length, allocator) => dictionaryVector(staged(length)[0], value.dictionary, staged(length)[1], allocator);
    }
    if (value.form === 'narrow' || type.kind === 'boolean') {
      const isInt32 = value.form !== 'narrow' || fitsInt32(value);
      const staged = stage(isInt32 ? ints() : doubles(), type.kind === 'boolean' ? js`+${value.code}` : value.code);
      return (length, allocator) => integerVector(...staged(length), allocator);
    }
    if (isFloating(type)) {
      const array = type.kind === 'double' ? doubles() : this.#scratch.allocate(Float32Array, this.#capacity);
      const staged = stage(array, value.code);
      return (length, allocator) => floatingVector(...staged(length), allocator);
    }
    const fitsLong = isLongBacked(type) && (type.kind !== 'decimal' || type.precision <= 18);
    return value.form === 'general' && (fitsLong || value.words)
      ? this.#emitLong(value, row, block)
      : this.#emitBuilt(value, block);
  }

  #emitLong(value: Value & { form: 'general' }, row: Code, block: Block): Finisher {
    const longs = this.#scratch.allocate(BigInt64Array, this.#capacity);
    const present = value.isNull === NEVER ? block : block.when(not(value.isNull));
    if (value.words) {
      const words = bind(wordsOf(longs), 'out');
      present.add(js`${words}[2 * ${row}] = ${value.words.low}`);
      present.add(js`${words}[2 * ${row} + 1] = ${value.words.high}`);
    } else {
      present.add(js`${bind(longs, 'out')}[${row}] = ${value.code}`);
    }
    const nulls = this.#emitNulls(value, row, block);
    return (length, allocator) => longVector(longs.subarray(0, length), 1, nulls(length), allocator);
  }

  #emitNulls({ isNull }: Value, row: Code, block: Block): (length: number) => Uint8Array | null {
    if (isNull === NEVER) return () => null;
    const nulls = this.#scratch.allocate(Uint8Array, this.#capacity);
    block.add(js`${bind(nulls, 'outNulls')}[${row}] = +${isNull}`);
    return (length) => nulls.subarray(0, length);
  }

  #emitBuilt(value: Value, block: Block): Finisher {
    const builder = createBuilder(value.type);
    const target = bind(builder, 'builder');
    if (builder instanceof BytesBuilder) this.#texts.push(builder);
    if (value.isNull !== NEVER) block.when(value.isNull).add(js`${target}.appendNull()`);
    const present = value.isNull === NEVER ? block : block.otherwise();
    if (value.form === 'utf8') {
      const { bytes, start, end } = utf8Of(value, present);
      present.add(js`${target}.appendSlice(${bytes}, ${start}, ${end})`);
    } else if (value.form === 'mixed') {
      present.when(js`typeof ${value.code} === 'number'`).add(js`${target}.appendNumber(${value.code})`);
      present.otherwise().add(js`${target}.appendBigInt(${value.code})`);
    } else {
      present.add(js`${target}.append(${datumOf(value)})`);
    }
    return (_, allocator) => builder.finish(allocator);
  }
}
