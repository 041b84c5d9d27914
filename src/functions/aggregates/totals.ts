// The running totals behind `sum` and `avg`.
import type { Block } from '../../emit/block.ts';
import { bind, type Code, js } from '../../emit/code.ts';
import { narrow, type Value } from '../../emit/value.ts';
import { wordOfLong } from '../../runtime/long-words.ts';
import { isSafe } from '../../types/datum.ts';
import type { NumberSlot, StateLayout, StateRow } from '../aggregate.ts';
import { type Exact, exactOf } from '../core/exact.ts';

const LIMB_BITS = 40;
const LIMB = 2 ** LIMB_BITS;

/** A limb is carried once it passes this, so adding another value this large stays exact. */
const CARRY_AT = 2 ** 52;

function combineLimbs(low: number, middle: number, high: number): number | bigint {
  if (middle === 0 && high === 0) return low;
  return (((BigInt(high) << BigInt(LIMB_BITS)) + BigInt(middle)) << BigInt(LIMB_BITS)) + BigInt(low);
}

/** The limbs of the value that `splitIntoLimbs` was last given. */
const limbsOfValue = new Float64Array(3);

/** It reads 32-bit words, since each operation on a BigInt is a call into V8's runtime. */
function splitIntoLimbs(value: number | bigint): void {
  if (typeof value === 'number') {
    limbsOfValue[1] = Math.trunc(value / LIMB);
    limbsOfValue[0] = value - limbsOfValue[1] * LIMB;
    limbsOfValue[2] = 0;
    return;
  }
  const upper = value >> 64n;
  const second = wordOfLong(value, 1);
  const third = wordOfLong(upper, 0);
  limbsOfValue[0] = (second & 0xff) * 2 ** 32 + (wordOfLong(value, 0) >>> 0);
  limbsOfValue[1] = (third & 0xffff) * 2 ** 24 + (second >>> 8);
  limbsOfValue[2] = wordOfLong(upper, 1) * 2 ** 16 + (third >>> 16);
}

/** An exact sum of integers in one to three doubles, as many as the bounds call for. */
export class ExactTotal {
  readonly #limbs: readonly NumberSlot[];
  readonly #bounds: Readonly<{ min: number; max: number }>;

  constructor(layout: StateLayout, like: Value) {
    const { form, min, max } = exactOf(like);
    const times = (bound: number): number => (bound === 0 ? 0 : bound * layout.maxRows + 0);
    this.#bounds = { min: times(Math.min(min, 0)), max: times(Math.max(max, 0)) };
    const small = form === 'narrow' && Math.max(-min, max) < CARRY_AT;
    const count = !small ? 3 : isSafe(this.#bounds) ? 1 : 2;
    this.#limbs = Array.from({ length: count }, () => layout.number());
  }

  add(state: StateRow, value: Value, block: Block): void {
    const limbs = this.#limbs.map((slot) => state.number(slot));
    const [low, middle] = limbs;
    if (value.form === 'general' && value.words) {
      block.add(js`${low} += (${value.words.high} & 255) * 2 ** 32 + (${value.words.low} >>> 0)`);
      block.add(js`${middle} += ${value.words.high} >> 8`);
    } else if (limbs.length < 3) {
      block.add(js`${low} += ${exactOf(value).code}`);
    } else {
      block.add(js`${splitIntoLimbs}(${exactOf(value).code})`);
      for (const [i, limb] of limbs.entries()) block.add(js`${limb} += ${bind(limbsOfValue, 'limbs')}[${i}]`);
    }
    carry(limbs, block);
  }

  merge(state: StateRow, other: StateRow, block: Block): void {
    for (const slot of this.#limbs) block.add(js`${state.number(slot)} += ${other.number(slot)}`);
    carry(
      this.#limbs.map((slot) => state.number(slot)),
      block,
    );
  }

  read(state: StateRow, block: Block): Exact {
    const [low, middle, high = js`0`] = this.#limbs.map((slot) => state.number(slot));
    if (!middle) return narrow(block.constant('total', js`${low} + 0`), this.#bounds);
    const code = block.constant('total', js`${combineLimbs}(${low}, ${middle}, ${high})`);
    return { form: 'mixed', code, min: -Infinity, max: Infinity };
  }
}

function carry(limbs: readonly Code[], block: Block): void {
  for (let i = 0; i + 1 < limbs.length; i++) {
    const full = block.when(js`Math.abs(${limbs[i]}) >= ${CARRY_AT}`);
    const carried = full.constant('carried', js`Math.trunc(${limbs[i]} / ${LIMB})`);
    full.add(js`${limbs[i]} -= ${carried} * ${LIMB}`);
    full.add(js`${limbs[i + 1]} += ${carried}`);
  }
}

/** A sum of doubles. */
export class PlainTotal {
  readonly #slot: NumberSlot;

  constructor(layout: StateLayout) {
    this.#slot = layout.number();
  }

  add(state: StateRow, value: Code, block: Block): void {
    block.add(js`${state.number(this.#slot)} += ${value}`);
  }

  merge(state: StateRow, other: StateRow, block: Block): void {
    this.add(state, other.number(this.#slot), block);
  }

  read(state: StateRow, block: Block): Code {
    return block.constant('total', js`+${state.number(this.#slot)}`);
  }
}
