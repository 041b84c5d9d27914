import { Block } from '../emit/block.ts';
import { ALWAYS, bind, type Code, js, NEVER, newName } from '../emit/code.ts';
import {
  type Coded,
  type Dictionary,
  datumOf,
  type Form,
  general,
  placeholderFor,
  typed,
  utf8Of,
  type Value,
} from '../emit/value.ts';
import { SqlError } from '../errors/sql-error.ts';
import { CACHE_LINE_BYTES, CACHED_BYTES, fetchRows, follow } from '../kernels/prefetch.ts';
import type { Column } from '../plan/expr.ts';
import { DictionaryBuilder } from '../storage/dictionary-builder.ts';
import { type DataType, isFloating } from '../types/data-type.ts';
import { fitsInt32 } from '../types/datum.ts';
import { settle } from './calls.ts';
import { compile } from './compile.ts';
import { outgrowsCache, type ScatteredRead } from './look-ahead.ts';
import type { Row } from './row.ts';

const [UNKNOWN, IS_NULL, IS_PRESENT, IS_TRUE] = [0, 1, 2, 3];

/** The largest dictionary for which results of any kind are kept. */
const MAX_KEPT_RESULTS = 65536;

/** Once this share of the entries has been asked for, evaluating the rest in order is cheaper than one at a time. */
const SWEEP_SHARE = 1 / 16;
const MIN_SWEPT_ENTRIES = 2 ** 14;
const ENTRIES_PER_SWEEP = 64;

/** Where the results for a dictionary's entries are kept. */
interface Memo {
  /** Emits the keeping of a result, and gives the entry's new state. */
  keep(entry: Code, block: Block): Code;
  recall(entry: Code, state: Code, block: Block): Form;
  /** Brings the listed entries' results into the cache. It may overwrite the list. */
  fetch?(entries: Int32Array): void;
}

/** A function of `column` alone, which gives a `type`. `input` is the column's value in `row`. */
export type EntryFunction = Readonly<{ column: Column; input: Value & Coded; type: DataType; row: Row }>;

/**
 * Evaluates a function of one dictionary-coded column once for each entry. An entry is evaluated when a row first has
 * it, since the function may fail on entries that a filter has removed.
 */
export function emitPerEntry(
  { column, input, type, row }: EntryFunction,
  block: Block,
  evaluate: (entry: Value, block: Block) => Value,
): Value | undefined {
  // One place past the entries stands for NULL.
  const { size } = input.dictionary;
  const [entry, body] = [newName('entry'), new Block()];
  const entryIsNull = input.isNull === NEVER ? NEVER : body.constant('isNull', js`${entry} === ${bind(size)}`);
  const result = evaluate({ ...input, code: entry, isNull: entryIsNull }, body);
  // Writing a few bytes afresh costs less than finding them among so many.
  if (result.form === 'utf8' && size > MAX_KEPT_RESULTS) return undefined;
  const memo = memoFor(result, size + 1);
  if (!memo) return undefined;

  if (result.isNull !== NEVER) body.when(result.isNull).add(js`return ${IS_NULL}`);
  body.add(js`return ${memo.keep(entry, body)}`);
  const entries = new EntryStates(size, compile<[entry: number], number>([entry], body).run);
  const entryOf = ({ code, isNull }: Value & Coded): Code =>
    isNull === NEVER ? code : js`${isNull} ? ${bind(size)} : ${code}`;
  const read: ScatteredRead = {
    keys: [column],
    bytes: () => (memo.fetch ? 8 : 1) * size,
    emitPlace: (ahead, where) => entryOf(ahead.value(column, where) as Value & Coded),
    fetch(listed) {
      fetchRows(entries.states, listed);
      memo.fetch?.(listed);
    },
  };
  if (outgrowsCache(read)) row.noteScatteredRead(read, block);

  const index = block.constant('entry', entryOf(input));
  const state = block.variable('state', js`${bind(entries.states, 'states')}[${index}]`);
  block.when(js`${state} === ${UNKNOWN}`).add(js`${state} = ${bind(entries, 'entries')}.evaluate(${index}) | 0`);
  const isNull = result.isNull === NEVER || result.isNull === ALWAYS ? result.isNull : js`${state} === ${IS_NULL}`;
  return settle(typed(memo.recall(index, state, block), type, isNull), type, block);
}

/** The reading of a dictionary-coded column's bytes. */
export function entryBytesRead(column: Column, { size, offsets, bytes }: Dictionary): ScatteredRead {
  // An entry often ends in the cache line after the one in which it starts.
  const ends = bytes.subarray(Math.min(CACHE_LINE_BYTES, Math.floor(bytes.length / size)));
  return {
    keys: [column],
    bytes: () => bytes.length,
    emitPlace(row, block) {
      const { code, isNull } = row.value(column, block) as Value & Coded;
      return isNull === NEVER ? code : js`${isNull} ? 0 : ${code}`;
    },
    fetch(entries) {
      follow(offsets, entries);
      fetchRows(bytes, entries);
      fetchRows(ends, entries);
    },
  };
}

/** Which entries have been evaluated, and whether each gave NULL. */
class EntryStates {
  readonly states: Uint8Array;
  readonly #compute: (entry: number) => number;
  #untilSweep: number;
  #swept = 0;

  constructor(size: number, compute: (entry: number) => number) {
    this.states = new Uint8Array(size + 1);
    this.#compute = compute;
    this.#untilSweep = size < MIN_SWEPT_ENTRIES ? size + 1 : Math.ceil(SWEEP_SHARE * size);
  }

  evaluate(entry: number): number {
    this.states[entry] = this.#compute(entry);
    if (--this.#untilSweep <= 0) this.#sweep();
    return this.states[entry];
  }

  /** A part at a time, so that the loop reaches its checkpoints. It ends at an entry that fails: no row may have it. */
  #sweep(): void {
    const { states } = this;
    const end = Math.min(states.length - 1, this.#swept + ENTRIES_PER_SWEEP);
    try {
      for (let entry = this.#swept; entry < end; entry++)
        if (states[entry] === UNKNOWN) states[entry] = this.#compute(entry);
      this.#swept = end;
    } catch (thrown) {
      if (!(thrown instanceof SqlError)) throw thrown;
      this.#swept = states.length;
    }
  }
}

function memoFor(result: Value, size: number): Memo | undefined {
  if (result.type.kind === 'boolean') {
    return {
      keep: () => js`${datumOf(result)} ? ${IS_TRUE} : ${IS_PRESENT}`,
      recall: (_, state) => general(js`${state} === ${IS_TRUE}`),
    };
  }
  if (result.form === 'coded') return arrayMemo(new Int32Array(size), result.code, (code) => ({ ...result, code }));
  if (result.type.kind === 'string') return stringMemo(result, size);
  if (result.form === 'narrow') {
    const numbers = fitsInt32(result) ? new Int32Array(size) : new Float64Array(size);
    return arrayMemo(numbers, result.code, (code) => ({ ...result, code }));
  }
  if (isFloating(result.type)) return arrayMemo(new Float64Array(size), datumOf(result), general);
  // These live on the JavaScript heap.
  if (size > MAX_KEPT_RESULTS) return undefined;
  return arrayMemo(new Array(size), datumOf(result), (code) => general(js`${code} ?? ${placeholderFor(result.type)}`));
}

function arrayMemo(array: Int32Array | Float64Array | unknown[], kept: Code, formOf: (code: Code) => Form): Memo {
  const results = bind(array, 'results');
  return {
    keep(entry, block) {
      block.add(js`${results}[${entry}] = ${kept}`);
      return js`${IS_PRESENT}`;
    },
    recall: (entry) => formOf(js`${results}[${entry}]`),
    fetch: (entries) => Array.isArray(array) || fetchRows(array, entries),
  };
}

/** Results as bytes, each distinct one once for as long as they repeat. The first is empty, and stands for none. */
class StringResults {
  readonly #distinct = new DictionaryBuilder();
  readonly strings = this.#distinct.entries;
  #added = 0;

  constructor() {
    this.add(new Uint8Array(0), 0, 0);
  }

  add(bytes: Uint8Array, start: number, end: number): number {
    const { length } = this.strings;
    if (this.#added++ < MIN_SWEPT_ENTRIES || 2 * length < this.#added) return this.#distinct.codeOf(bytes, start, end);
    this.strings.appendSlice(bytes, start, end);
    return length;
  }
}

function stringMemo(result: Value, size: number): Memo {
  const [kept, places] = [new StringResults(), new Int32Array(size)];
  const [codes, strings] = [bind(places, 'results'), bind(kept.strings, 'strings')];
  return {
    fetch(entries) {
      follow(places, entries);
      if (kept.strings.byteLength < CACHED_BYTES) return;
      follow(kept.strings.offsets, entries);
      fetchRows(kept.strings.bytes, entries);
    },
    keep(entry, block) {
      const { bytes, start, end } = utf8Of(result, block);
      block.add(js`${codes}[${entry}] = ${bind(kept, 'kept')}.add(${bytes}, ${start}, ${end})`);
      return js`${IS_PRESENT}`;
    },
    recall(entry, _, block) {
      const code = block.constant('code', js`${codes}[${entry}]`);
      const [start, end] = [js`${strings}.offsets[${code}]`, js`${strings}.offsets[${code} + 1]`];
      return { form: 'utf8', bytes: js`${strings}.bytes`, start, end, ascii: result.form === 'utf8' && result.ascii };
    },
  };
}
