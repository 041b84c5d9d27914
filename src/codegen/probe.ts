import type { Block } from '../emit/block.ts';
import { ALWAYS, and, bind, type Code, js, NEVER, not } from '../emit/code.ts';
import { datumOf, general, typed, type Value } from '../emit/value.ts';
import { scalarSubqueryTooManyRows } from '../errors/conditions/execution.ts';
import { countBits, type DenseIndex, type JoinIndex } from '../kernels/join-index.ts';
import { fetchRows, vectorPrefetchers } from '../kernels/prefetch.ts';
import { countNotAbove, ordinalOf, type RangeIndex } from '../kernels/range-index.ts';
import type { Column, Expr } from '../plan/expr.ts';
import { HASH_SEED } from '../runtime/hash.ts';
import { numberOfLong } from '../runtime/long-words.ts';
import { type Chunk, chunkBytes } from '../storage/vector.ts';
import { BOOLEAN } from '../types/data-type.ts';
import { bytesOfValue, finished, mixAll, wordCountOf, wordsOfValue } from './key-words.ts';
import { boundColumn, type ColumnAccess, loadColumn } from './load-column.ts';
import { outgrowsCache, type ScatteredRead } from './look-ahead.ts';
import type { Row } from './row.ts';

/** `words` is how many words of the key are hashed: fewer than the type has where the build side needs no more. */
export type ProbeKey = Readonly<{ expr: Expr; nullSafe: boolean; words: number }>;

/**
 * Looks each row up in a join's build table.
 * - `inner` gives each match, and `outer` also a row without one.
 * - `single` is `outer` that fails on a second match.
 * - `exists` gives each row once, and defines `mark` as whether it has a match.
 * - `flag` gives nothing: it only sets `matched`.
 */
export type ProbeStep = Readonly<{
  kind: 'probe';
  mode: 'inner' | 'outer' | 'single' | 'exists' | 'flag';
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
  residual: Expr | null;
  /** Gets a 1 for each build row that is matched. */
  matched: Uint8Array | null;
  mark?: Column;
}>;

export function hasOneCandidate({ index, table }: ProbeStep): boolean {
  return table.length <= 1 || (index.kind === 'dense' && !index.next);
}

export function multipliesRows(step: ProbeStep): boolean {
  return (step.mode === 'inner' || step.mode === 'outer') && !hasOneCandidate(step);
}

/** Returns the block that runs for each row that the join gives. `tick` emits a checkpoint for a long loop. */
export function emitProbe(step: ProbeStep, row: Row, block: Block, tick: (block: Block) => void): Block {
  const read = scatteredReadOf(step);
  if (outgrowsCache(read)) row.noteScatteredRead(read, block);
  return new Probe(step, row, block, tick).emit();
}

/** The place is the first candidate. Listing it reads the index in a loop tight enough to overlap those misses too. */
function scatteredReadOf(step: ProbeStep): ScatteredRead {
  const { index, table, keys } = step;
  const bytes =
    (index.kind === 'dense' || index.kind === 'hashed') && index.heads ? index.heads.byteLength + chunkBytes(table) : 0;
  return {
    keys: (index.kind === 'dense' ? [keys[index.key]] : keys).map(({ expr }) => expr),
    bytes: () => bytes,
    emitPlace: (row, block) => new Probe({ ...step, guard: null }, row, block, () => {}).firstCandidate(),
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

/** Hashes the keys of either side. */
export function emitKeyHash(keys: readonly Readonly<{ value: Value; words: number }>[], block: Block): Code {
  const hash = block.variable('hash', js`${HASH_SEED}`);
  for (const { value, words } of keys) {
    const present = value.isNull === NEVER ? block : block.when(not(value.isNull));
    const mixed =
      wordCountOf(value.type) === 0
        ? mixAll(hash, [], [bytesOfValue(value, 'key', present)])
        : mixAll(hash, wordsOfValue(value, words, present), []);
    present.add(js`${hash} = ${mixed}`);
  }
  return finished(hash);
}

class Probe {
  readonly #step: ProbeStep;
  readonly #row: Row;
  readonly #block: Block;
  readonly #tick: (block: Block) => void;
  readonly #accesses: readonly ColumnAccess[];
  /** The current candidate: a build row plus one, or 0. */
  readonly #entry: Code;
  #sameHash = ALWAYS;
  /** What a range index's candidates must reach. */
  #reached = NEVER;

  constructor(step: ProbeStep, row: Row, block: Block, tick: (block: Block) => void) {
    this.#step = step;
    this.#row = row;
    this.#block = block;
    this.#tick = tick;
    this.#accesses = step.columns.map(({ type }, i) => boundColumn(step.table.columns[i], type));
    this.#entry = block.variable('entry', js`0`);
  }

  emit(): Block {
    this.firstCandidate();
    switch (this.#step.mode) {
      case 'inner':
        return this.#whereMatching(this.#eachCandidate());
      case 'exists':
        return this.#exists();
      case 'flag':
        return this.#flag();
      default:
        return multipliesRows(this.#step) ? this.#eachMatchOrNone() : this.#oneMatchOrNone();
    }
  }

  firstCandidate(): Code {
    const { index, keys, guard } = this.#step;
    const hash = index.kind === 'hashed' ? this.#block.variable('hash', js`0`) : NEVER;
    if (index.kind === 'range') this.#reached = this.#block.variable('reached', js`-Infinity`);
    const guarded = this.#row.where(guard, this.#block);
    if (index.kind === 'loop') {
      guarded.add(js`${this.#entry} = 1`);
    } else if (index.kind === 'range') {
      this.#lookUpRange(index, guarded);
    } else if (index.kind === 'dense') {
      this.#lookUpDense(index, this.#row.value(keys[index.key].expr, guarded), guarded);
    } else {
      const values = keys.map((key) => ({ ...key, value: this.#row.value(key.expr, guarded) }));
      const matchable = guarded.when(
        and(...values.map(({ value, nullSafe }) => (nullSafe ? ALWAYS : not(value.isNull)))),
      );
      matchable.add(js`${hash} = ${emitKeyHash(values, matchable)}`);
      matchable.add(
        js`${this.#entry} = ${bind(index.heads, 'heads')}[${hash} & ${bind(index.heads.length - 1, 'mask')}]`,
      );
      this.#sameHash = js`${bind(index.links, 'links')}[2 * ${this.#entry} + 1] === ${hash}`;
    }
    return this.#entry;
  }

  #lookUpDense({ keys, ranks, heads }: DenseIndex, key: Value, block: Block): void {
    const [min, max] = [bind(keys.min, 'min'), bind(keys.max, 'max')];
    // Rounding a key past 2^53 is harmless: it is out of range either way.
    const toNumber = wordCountOf(key.type) <= 2 ? js`${numberOfLong}` : js`Number`;
    const number = key.form === 'narrow' ? key.code : block.constant('key', js`${toNumber}(${datumOf(key)})`);
    const inRange = block.when(and(not(key.isNull), js`${number} >= ${min}`, js`${number} <= ${max}`));
    const offset = inRange.constant('offset', js`(${number} - ${min}) | 0`);
    if (heads && !ranks) {
      inRange.add(js`${this.#entry} = ${bind(heads, 'heads')}[${offset}]`);
      return;
    }
    const word = inRange.constant('word', js`${bind(keys.bits, 'bits')}[${offset} >>> 5]`);
    const isMember = js`(${word} >>> ${offset}) & 1`;
    if (!heads) {
      inRange.add(js`${this.#entry} = ${isMember}`);
      return;
    }
    const rank = js`${bind(ranks, 'ranks')}[${offset} >>> 5] + ${countBits}(${word} & ~(-1 << ${offset}))`;
    inRange.when(js`(${isMember}) !== 0`).add(js`${this.#entry} = ${bind(heads, 'heads')}[${rank}]`);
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
    present.add(js`${this.#entry} = ${bind(heads, 'heads')}[${countNotAbove}(${bind(lows, 'lows')}, ${low})]`);
  }

  #nextCandidate(): Code {
    const [{ index, table }, entry] = [this.#step, this.#entry];
    if (index.kind === 'hashed') return js`${bind(index.links, 'links')}[2 * ${entry}]`;
    if (index.kind === 'dense') return js`${bind(index.next, 'next')}[${entry}]`;
    if (index.kind === 'range') {
      const next = js`${bind(index.next, 'next')}[${entry}]`;
      return js`${bind(index.reach, 'reach')}[${next}] >= ${this.#reached} ? ${next} : 0`;
    }
    return js`${entry} === ${bind(table.length, 'rows')} ? 0 : ${entry} + 1`;
  }

  #eachCandidate(): Block {
    const entry = this.#entry;
    if (hasOneCandidate(this.#step)) return this.#block.when(js`${entry} !== 0`);
    const loop = this.#block.open(js`for (; ${entry} !== 0; ${entry} = ${this.#nextCandidate()})`);
    this.#tick(loop);
    return loop;
  }

  #stopLooking(block: Block): void {
    if (!hasOneCandidate(this.#step)) block.add(js`break`);
  }

  /** Makes the build table's columns those of `entry`, or NULL where `entry` may be 0 and is. */
  #exposeColumns(entry: Code, optional: boolean, block: Block): Code {
    const absent = optional ? block.constant('unmatched', js`${entry} === 0`) : NEVER;
    const buildRow = block.constant('buildRow', optional ? js`${absent} ? 0 : ${entry} - 1` : js`${entry} - 1`);
    this.#step.columns.forEach((column, i) => {
      this.#row.define(column, (where) => loadColumn(this.#accesses[i], buildRow, where, absent));
    });
    return buildRow;
  }

  #whereKeysEqual(candidate: Block): [block: Block, buildRow: Code] {
    const block = this.#sameHash === ALWAYS ? candidate : candidate.when(this.#sameHash);
    const buildRow = this.#exposeColumns(this.#entry, false, block);
    return [this.#row.where(this.#step.equalities, block), buildRow];
  }

  #whereMatching(candidate: Block): Block {
    const [equal, buildRow] = this.#whereKeysEqual(candidate);
    const matching = this.#row.where(this.#step.residual, equal);
    if (this.#step.matched) matching.add(js`${bind(this.#step.matched, 'matched')}[${buildRow}] = 1`);
    return matching;
  }

  #exists(): Block {
    const { index, equalities, residual, mark } = this.#step;
    const proven = index.kind !== 'hashed' && !equalities && !residual;
    const found = this.#block.variable('found', proven ? js`${this.#entry} !== 0` : NEVER);
    if (!proven) {
      const matching = this.#whereMatching(this.#eachCandidate());
      matching.add(js`${found} = true`);
      this.#stopLooking(matching);
    }
    if (mark) this.#row.define(mark, () => typed(general(found), BOOLEAN));
    return this.#block;
  }

  #flag(): Block {
    const [equal, buildRow] = this.#whereKeysEqual(this.#eachCandidate());
    const flag = js`${bind(this.#step.matched, 'matched')}[${buildRow}]`;
    this.#row.where(this.#step.residual, equal.when(js`${flag} === 0`)).add(js`${flag} = 1`);
    // Whoever flagged this row flags all others with its keys.
    if (!this.#step.residual) this.#stopLooking(equal.otherwise());
    return this.#block.when(NEVER);
  }

  #oneMatchOrNone(): Block {
    const match = this.#block.variable('match', js`0`);
    const matching = this.#whereMatching(this.#eachCandidate());
    if (!hasOneCandidate(this.#step)) {
      matching.when(js`${match} !== 0`).add(js`throw ${scalarSubqueryTooManyRows}()`);
    }
    matching.add(js`${match} = ${this.#entry}`);
    this.#exposeColumns(match, true, this.#block);
    return this.#block;
  }

  /** One loop serves the matches and the lack of any, so that the rest of the pipeline is emitted once. */
  #eachMatchOrNone(): Block {
    const entry = this.#entry;
    const given = this.#block.variable('given', NEVER);
    const advance = js`${entry} = ${entry} === 0 ? 0 : ${this.#nextCandidate()}`;
    const loop = this.#block.open(js`for (; ${entry} !== 0 || !${given}; ${advance})`);
    this.#tick(loop);
    const gives = loop.variable('gives', js`${entry} === 0`);
    this.#whereMatching(loop.when(js`!${gives}`)).add(js`${gives} = true`);
    const output = loop.when(gives);
    output.add(js`${given} = true`);
    this.#exposeColumns(entry, true, output);
    return output;
  }
}
