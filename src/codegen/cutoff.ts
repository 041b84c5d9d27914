import type { Block } from '../emit/block.ts';
import { and, bind, type Code, js, NEVER, not } from '../emit/code.ts';
import { asPresent, type Form, general, narrow, typed, type Value } from '../emit/value.ts';
import { bytesOf, compare, isSlice } from '../functions/core/compare.ts';
import type { Bounds, Datum } from '../types/datum.ts';

type Direction = Readonly<{ descending: boolean; nullsFirst: boolean }>;

/** The first sort key of the worst row that a top-N keeps. A row that sorts after it need not be looked at. */
export class Cutoff {
  isSet = false;
  /** As generated code holds the key. */
  worst: Datum = null;
  readonly #key: Value;

  constructor(key: Value) {
    this.#key = key;
  }

  /** A NULL cuts nothing off. */
  moveTo(datum: Datum): void {
    this.isSet = datum !== null;
    if (!this.isSet) return;
    this.worst = isSlice(this.#key) ? Buffer.from(bytesOf(datum)) : this.#key.form === 'narrow' ? Number(datum) : datum;
  }

  admittedNumbers({ descending }: Direction): Bounds | undefined {
    if (!this.isSet || typeof this.worst !== 'number') return undefined;
    return descending ? { min: this.worst, max: Infinity } : { min: -Infinity, max: this.worst };
  }

  /** The condition that the row in hand may still be kept. */
  emitAdmits({ descending, nullsFirst }: Direction, block: Block): Code {
    const [key, cutoff] = [this.#key, bind(this, 'cutoff')];
    const admits = block.variable('admits', js`!${cutoff}.isSet || ${nullsFirst ? key.isNull : NEVER}`);
    const present = block.when(and(js`${cutoff}.isSet`, not(key.isNull)));
    // The cutoff only gets stricter, so a dictionary's entry that has lost once need not be read again.
    const lost = key.form === 'coded' && js`${bind(new Uint8Array(key.dictionary.size), 'lost')}[${key.code}]`;
    const contest = lost ? present.when(js`${lost} === 0`) : present;
    const [own, worst] = [asPresent(key), typed(formLike(key, js`${cutoff}.worst`), key.type)];
    const [less, greater] = descending ? [worst, own] : [own, worst];
    contest.add(js`${admits} = ${compare('<=', less, greater, contest)}`);
    if (lost) contest.add(js`${lost} = +!${admits}`);
    return admits;
  }
}

function formLike(key: Value, code: Code): Form {
  if (isSlice(key)) return { form: 'utf8', bytes: code, start: js`0`, end: js`${code}.length`, ascii: false };
  return key.form === 'narrow' ? narrow(code, key) : general(code);
}
