// The part of a join's probe that depends on the kind of index: which rows of the build table may match.
import type { Block } from '../emit/block.ts';
import { ALWAYS, and, bind, type Code, js, NEVER, not } from '../emit/code.ts';
import { type Coded, datumOf, type Value } from '../emit/value.ts';
import { countBits, type DenseIndex, type HashIndex, type JoinIndex } from '../kernels/join-index.ts';
import { fetchRows, vectorPrefetchers } from '../kernels/prefetch.ts';
import { countNotAbove, ordinalOf, type RangeIndex } from '../kernels/range-index.ts';
import type { Column, Expr } from '../plan/expr.ts';
import { numberOfLong } from '../runtime/long-words.ts';
import { type Chunk, chunkBytes } from '../storage/vector.ts';
import { emitKeyHash, wordCountOf } from './key-words.ts';
import { boundColumn, type ColumnAccess, loadColumn } from './load-column.ts';
import { outgrowsCache, type ScatteredRead } from './look-ahead.ts';
import type { Row } from './row.ts';

/** `words` is how many words of the key are hashed: fewer than the type has where the build side needs no more. */
export type ProbeKey = Readonly<{ expr: Expr; nullSafe: boolean; words: number }>;

/** A build table, and how a row finds its candidates there. */
export type Lookup = Readonly<{
  table: Chunk;
  columns: readonly Column[];
  index: JoinIndex;
  keys: readonly ProbeKey[];
  /** What a range index compares with its low ends, and with its high ends if it has them. */
  range: readonly Readonly<{ expr: Expr; sign: number }>[];
  /** The part of the condition that reads only the probing row. */
  guard: Expr | null;
  /** The key equalities that the index does not prove. */
  equalities: Expr | null;
}>;

/** Emits the search for the row's first candidate. */
export function findCandidates(step: Lookup, row: Row, block: Block): Candidates {
  const matches = entryMatchesFor(step, row, block);
  const read = scatteredReadOf(step, matches);
  if (outgrowsCache(read)) row.noteScatteredRead(read, block);
  return new Candidates(step, row, block, matches);
}

/**
 * A key with a dictionary is hashed and compared once for each of its entries. This has the first equal entry of the
 * index, plus one, for each code that has been looked up.
 */
function entryMatchesFor({ index, keys }: Lookup, row: Row, block: Block): Int32Array | undefined {
  if (index.kind !== 'hashed' || keys.length > 1 || keys[0].nullSafe || keys[0].expr.kind !== 'column')
    return undefined;
  const key = keys[0].expr.type.kind === 'string' ? row.value(keys[0].expr, block) : undefined;
  return key?.form === 'coded' ? new Int32Array(key.dictionary.size) : undefined;
}

/** The place is the first candidate. Listing it reads the index in a loop tight enough to overlap those misses too. */
function scatteredReadOf(step: Lookup, matches: Int32Array | undefined): ScatteredRead {
  const { index, table, keys } = step;
  const isKeyed = index.kind === 'dense' || index.kind === 'hashed';
  const bytes = isKeyed && index.heads ? (matches ?? index.heads).byteLength + chunkBytes(table) : 0;
  return {
    keys: (index.kind === 'dense' ? [keys[index.key]] : keys).map(({ expr }) => expr),
    bytes: () => bytes,
    emitPlace: (row, block) => new Candidates({ ...step, guard: null }, row, block, matches).entry,
    fetch(entries) {
      if (index.kind === 'hashed') fetchRows(index.links, entries, 8);
      if (index.kind === 'dense' && index.next) fetchRows(index.next, entries);
      for (let i = 0; i < entries.length; i++) entries[i] = Math.max(entries[i] - 1, 0);
      for (const vector of table.columns) {
        for (const prefetch of vectorPrefetchers(vector, entries)) prefetch(0, entries.length);
      }
    },
  };
}

export class Candidates {
  readonly #step: Lookup;
  readonly #row: Row;
  readonly #accesses: readonly ColumnAccess[];
  /** The current candidate: a build row plus one, or 0. */
  readonly entry: Code;
  readonly #matches: Int32Array | undefined;
  #sameHash = ALWAYS;
  /** A candidate whose keys are known to be equal, if `#matches` gives one. */
  #proven: Code | undefined;
  /** What a range index's candidates must reach. */
  #reached = NEVER;

  constructor(step: Lookup, row: Row, block: Block, matches: Int32Array | undefined) {
    this.#step = step;
    this.#matches = matches;
    this.#row = row;
    this.#accesses = step.columns.map(({ type }, i) => boundColumn(step.table.columns[i], type));
    this.entry = block.variable('entry', js`0`);
    this.#findFirst(block);
  }

  #findFirst(block: Block): void {
    const { index, keys, guard } = this.#step;
    const hash = index.kind === 'hashed' ? block.variable('hash', js`0`) : NEVER;
    if (this.#matches) this.#proven = block.variable('proven', js`0`);
    if (index.kind === 'range') this.#reached = block.variable('reached', js`-Infinity`);
    const guarded = this.#row.where(guard, block);
    if (index.kind === 'loop') {
      guarded.add(js`${this.entry} = 1`);
    } else if (index.kind === 'range') {
      this.#lookUpRange(index, guarded);
    } else if (index.kind === 'dense') {
      this.#lookUpDense(index, this.#row.value(keys[index.key].expr, guarded), guarded);
    } else {
      this.#lookUpHashed(index, hash, guarded);
    }
  }

  #lookUpHashed({ heads, links }: HashIndex, hash: Code, block: Block): void {
    const entry = this.entry;
    const keys = this.#step.keys.map((key) => ({ ...key, value: this.#row.value(key.expr, block) }));
    const matchable = block.when(and(...keys.map(({ value, nullSafe }) => (nullSafe ? ALWAYS : not(value.isNull)))));
    const hashOfEntry = js`${bind(links, 'links')}[2 * ${entry} + 1]`;
    const findChain = (where: Block): void => {
      where.add(js`${hash} = ${emitKeyHash(keys, where)}`);
      where.add(js`${entry} = ${bind(heads, 'heads')}[${hash} & ${bind(heads.length - 1, 'mask')}]`);
    };
    this.#sameHash = js`${hashOfEntry} === ${hash}`;
    if (!this.#matches) {
      findChain(matchable);
      return;
    }
    const match = js`${bind(this.#matches, 'matches')}[${(keys[0].value as Value & Coded).code}]`;
    const unknown = matchable.when(js`${match} === 0`);
    findChain(unknown);
    const candidate = unknown.open(js`for (; ${entry} !== 0; ${entry} = ${this.next()})`).when(this.#sameHash);
    this.exposeColumns(entry, false, candidate);
    this.#row.where(this.#step.equalities, candidate).add(js`break`);
    unknown.add(js`${match} = ${entry} + 1`);
    matchable.add(js`${this.#proven as Code} = ${entry} = ${match} - 1`);
    matchable.add(js`${hash} = ${hashOfEntry}`);
  }

  #lookUpDense({ keys, ranks, heads }: DenseIndex, key: Value, block: Block): void {
    const [min, max] = [bind(keys.min, 'min'), bind(keys.max, 'max')];
    // Rounding a key past 2^53 is harmless: it is out of range either way.
    const toNumber = wordCountOf(key.type) <= 2 ? js`${numberOfLong}` : js`Number`;
    const number = key.form === 'narrow' ? key.code : block.constant('key', js`${toNumber}(${datumOf(key)})`);
    const inRange = block.when(and(not(key.isNull), js`${number} >= ${min}`, js`${number} <= ${max}`));
    const offset = inRange.constant('offset', js`(${number} - ${min}) | 0`);
    if (heads && !ranks) {
      inRange.add(js`${this.entry} = ${bind(heads, 'heads')}[${offset}]`);
      return;
    }
    const word = inRange.constant('word', js`${bind(keys.bits, 'bits')}[${offset} >>> 5]`);
    const isMember = js`(${word} >>> ${offset}) & 1`;
    if (!heads) {
      inRange.add(js`${this.entry} = ${isMember}`);
      return;
    }
    const rank = js`${bind(ranks, 'ranks')}[${offset} >>> 5] + ${countBits}(${word} & ~(-1 << ${offset}))`;
    inRange.when(js`(${isMember}) !== 0`).add(js`${this.entry} = ${bind(heads, 'heads')}[${rank}]`);
  }

  #lookUpRange({ lows, heads }: RangeIndex, block: Block): void {
    const { range } = this.#step;
    const values = range.map(({ expr }) => this.#row.value(expr, block));
    const present = block.when(and(...values.map(({ isNull }) => not(isNull))));
    const [low, high] = values.map(
      (value, i) =>
        js`${range[i].sign} * ${value.form === 'narrow' ? value.code : js`${ordinalOf}(${datumOf(value)})`}`,
    );
    if (high) present.add(js`${this.#reached} = ${high}`);
    present.add(js`${this.entry} = ${bind(heads, 'heads')}[${countNotAbove}(${bind(lows, 'lows')}, ${low})]`);
  }

  next(): Code {
    const [{ index, table }, entry] = [this.#step, this.entry];
    if (index.kind === 'hashed') return js`${bind(index.links, 'links')}[2 * ${entry}]`;
    if (index.kind === 'dense') return js`${bind(index.next, 'next')}[${entry}]`;
    if (index.kind === 'range') {
      const next = js`${bind(index.next, 'next')}[${entry}]`;
      return js`${bind(index.reach, 'reach')}[${next}] >= ${this.#reached} ? ${next} : 0`;
    }
    return js`${entry} === ${bind(table.length, 'rows')} ? 0 : ${entry} + 1`;
  }

  /** Makes the build table's columns those of `entry`, or NULL where `entry` may be 0 and is. */
  exposeColumns(entry: Code, optional: boolean, block: Block): Code {
    const absent = optional ? block.constant('unmatched', js`${entry} === 0`) : NEVER;
    const buildRow = block.constant('buildRow', optional ? js`${absent} ? 0 : ${entry} - 1` : js`${entry} - 1`);
    this.#step.columns.forEach((column, i) => {
      this.#row.define(column, (where) => loadColumn(this.#accesses[i], buildRow, where, absent));
    });
    return buildRow;
  }

  whereKeysEqual(candidate: Block): [block: Block, buildRow: Code] {
    const block = this.#sameHash === ALWAYS ? candidate : candidate.when(this.#sameHash);
    const buildRow = this.exposeColumns(this.entry, false, block);
    if (!this.#proven) return [this.#row.where(this.#step.equalities, block), buildRow];
    const equal = block.variable('equal', js`${this.entry} === ${this.#proven}`);
    this.#row.where(this.#step.equalities, block.when(not(equal))).add(js`${equal} = true`);
    return [block.when(equal), buildRow];
  }
}
