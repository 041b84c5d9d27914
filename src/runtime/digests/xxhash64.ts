// XXH64, on pairs of 32-bit integers: V8 would allocate a BigInt at each shift.

import { viewOf } from '../strings/views.ts';

const STRIPE = 32;

const whole = new BigInt64Array(1);
const halves = new Int32Array(whole.buffer);

/** A 64-bit integer that is changed in place and wraps around. */
export class Word {
  low = 0;
  high = 0;

  set(low: number, high: number): this {
    this.low = low | 0;
    this.high = high | 0;
    return this;
  }

  copy({ low, high }: Word): this {
    return this.set(low, high);
  }

  load(value: bigint): this {
    whole[0] = value;
    return this.set(halves[0], halves[1]);
  }

  read(view: DataView, at: number): this {
    return this.set(view.getInt32(at, true), view.getInt32(at + 4, true));
  }

  toBigInt(): bigint {
    halves[0] = this.low;
    halves[1] = this.high;
    return whole[0];
  }

  add({ low, high }: Word): this {
    const sum = (this.low + low) | 0;
    const carry = ((this.low & low) | ((this.low | low) & ~sum)) >>> 31;
    return this.set(sum, this.high + high + carry);
  }

  xor({ low, high }: Word): this {
    return this.set(this.low ^ low, this.high ^ high);
  }

  multiply({ low, high }: Word): this {
    const product = Math.imul(this.low, low);
    // The double is off by far less than 2^32, so taking out the exact low half leaves the high half to round.
    const carry = (((this.low >>> 0) * (low >>> 0) - (product >>> 0)) * 2 ** -32 + 0.5) | 0;
    return this.set(product, carry + Math.imul(this.low, high) + Math.imul(this.high, low));
  }

  /** By 1 to 31 bits. */
  rotate(by: number): this {
    const { low, high } = this;
    return this.set((low << by) | (high >>> (32 - by)), (high << by) | (low >>> (32 - by)));
  }
}

const PRIME_1 = new Word().load(0x9e3779b185ebca87n);
const PRIME_2 = new Word().load(0xc2b2ae3d27d4eb4fn);
const PRIME_3 = new Word().load(0x165667b19e3779f9n);
const PRIME_4 = new Word().load(0x85ebca77c2b2ae63n);
const PRIME_5 = new Word().load(0x27d4eb2f165667c5n);

/** What each lane adds to the seed at the start, and how far it is rotated at the end. */
const LANES = [
  { offset: new Word().copy(PRIME_1).add(PRIME_2), rotation: 1, state: new Word() },
  { offset: PRIME_2, rotation: 7, state: new Word() },
  { offset: new Word(), rotation: 12, state: new Word() },
  { offset: new Word().set(-1, -1).multiply(PRIME_1), rotation: 18, state: new Word() },
];

/** What each function below returns. It holds until the next call, of which it may be the seed. */
const hash = new Word();
const input = new Word();

function scramble(word: Word): Word {
  return word.multiply(PRIME_2).rotate(31).multiply(PRIME_1);
}

function mixLong(word: Word): void {
  hash.xor(scramble(word)).rotate(27).multiply(PRIME_1).add(PRIME_4);
}

function mixInt(value: number): void {
  hash.xor(input.set(value, 0).multiply(PRIME_1)).rotate(23).multiply(PRIME_2).add(PRIME_3);
}

function mixStripes(view: DataView, start: number, end: number): void {
  for (let lane = 0; lane < LANES.length; lane++) {
    const state = LANES[lane].state.copy(hash).add(LANES[lane].offset);
    for (let at = start + 8 * lane; at < end; at += STRIPE) {
      state.add(input.read(view, at).multiply(PRIME_2)).rotate(31).multiply(PRIME_1);
    }
  }
  hash.set(0, 0);
  for (const { state, rotation } of LANES) hash.add(input.copy(state).rotate(rotation));
  for (const { state } of LANES) hash.xor(scramble(state)).multiply(PRIME_1).add(PRIME_4);
}

function finish(): Word {
  hash.set(hash.low ^ (hash.high >>> 1), hash.high).multiply(PRIME_2);
  hash.xor(input.set((hash.low >>> 29) | (hash.high << 3), hash.high >>> 29)).multiply(PRIME_3);
  return hash.set(hash.low ^ hash.high, hash.high);
}

export function xxhashInt(value: number, seed: Word): Word {
  hash.copy(seed).add(PRIME_5).add(input.set(4, 0));
  mixInt(value);
  return finish();
}

export function xxhashLong(low: number, high: number, seed: Word): Word {
  hash.copy(seed).add(PRIME_5).add(input.set(8, 0));
  mixLong(input.set(low, high));
  return finish();
}

export function xxhashBytes(bytes: Uint8Array, start: number, end: number, seed: Word): Word {
  const view = viewOf(bytes);
  let at = end - ((end - start) % STRIPE);
  hash.copy(seed);
  if (at > start) mixStripes(view, start, at);
  else hash.add(PRIME_5);
  hash.add(input.set(end - start, 0));
  for (; at + 8 <= end; at += 8) mixLong(input.read(view, at));
  for (; at + 4 <= end; at += 4) mixInt(view.getInt32(at, true));
  for (; at < end; at++) hash.xor(input.set(bytes[at], 0).multiply(PRIME_5)).rotate(11).multiply(PRIME_1);
  return finish();
}
