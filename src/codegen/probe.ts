import type { Block } from '../emit/block.ts';
import { bind, type Code, js, NEVER } from '../emit/code.ts';
import { general, typed } from '../emit/value.ts';
import { scalarSubqueryTooManyRows } from '../errors/conditions/execution.ts';
import type { Column, Expr } from '../plan/expr.ts';
import { BOOLEAN } from '../types/data-type.ts';
import { type Candidates, findCandidates, type Lookup } from './candidates.ts';
import type { Row } from './row.ts';

/**
 * Looks each row up in a join's build table.
 * - `inner` gives each match, and `outer` also a row without one.
 * - `single` is `outer` that fails on a second match.
 * - `exists` gives each row once, and defines `mark` as whether it has a match.
 * - `flag` gives nothing: it only sets `matched`.
 */
export type ProbeStep = Lookup &
  Readonly<{
    kind: 'probe';
    mode: 'inner' | 'outer' | 'single' | 'exists' | 'flag';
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
  return new Probe(step, row, block, tick, findCandidates(step, row, block)).emit();
}

class Probe {
  readonly #step: ProbeStep;
  readonly #row: Row;
  readonly #block: Block;
  readonly #tick: (block: Block) => void;
  readonly #candidates: Candidates;
  readonly #entry: Code;

  constructor(step: ProbeStep, row: Row, block: Block, tick: (block: Block) => void, candidates: Candidates) {
    this.#step = step;
    this.#row = row;
    this.#block = block;
    this.#tick = tick;
    this.#candidates = candidates;
    this.#entry = candidates.entry;
  }

  emit(): Block {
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

  #eachCandidate(): Block {
    const entry = this.#entry;
    if (hasOneCandidate(this.#step)) return this.#block.when(js`${entry} !== 0`);
    const loop = this.#block.open(js`for (; ${entry} !== 0; ${entry} = ${this.#candidates.next()})`);
    this.#tick(loop);
    return loop;
  }

  #stopLooking(block: Block): void {
    if (!hasOneCandidate(this.#step)) block.add(js`break`);
  }

  #whereMatching(candidate: Block): Block {
    const [equal, buildRow] = this.#candidates.whereKeysEqual(candidate);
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
    const [equal, buildRow] = this.#candidates.whereKeysEqual(this.#eachCandidate());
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
    this.#candidates.exposeColumns(match, true, this.#block);
    return this.#block;
  }

  /** One loop serves the matches and the lack of any, so that the rest of the pipeline is emitted once. */
  #eachMatchOrNone(): Block {
    const entry = this.#entry;
    const given = this.#block.variable('given', NEVER);
    const advance = js`${entry} = ${entry} === 0 ? 0 : ${this.#candidates.next()}`;
    const loop = this.#block.open(js`for (; ${entry} !== 0 || !${given}; ${advance})`);
    this.#tick(loop);
    const gives = loop.variable('gives', js`${entry} === 0`);
    this.#whereMatching(loop.when(js`!${gives}`)).add(js`${gives} = true`);
    const output = loop.when(gives);
    output.add(js`${given} = true`);
    this.#candidates.exposeColumns(entry, true, output);
    return output;
  }
}
