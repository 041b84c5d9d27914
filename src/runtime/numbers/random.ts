import { murmurBytes } from '../digests/murmur3.ts';

/** A linear map of the generator's 64 bits: for each bit that is set, the low and high word that it adds. */
type Jump = Int32Array;

/** Up to this distance, stepping costs less than jumping. */
const STEPPING_LIMIT = 256;

/** `jumps[i]` advances a state by 2^i steps. */
const jumps: Jump[] = [];

/** Spark's XORShiftRandom: one seed gives the numbers that it gives in Spark's first partition. */
export class XorShiftRandom {
  private low = 0;
  private high = 0;
  private steps = 0;
  private readonly firstLow: number;
  private readonly firstHigh: number;
  private spareGaussian: number | undefined;

  constructor(seed: bigint) {
    const bytes = Buffer.alloc(8);
    bytes.writeBigInt64BE(BigInt.asIntN(64, seed));
    this.low = this.firstLow = murmurBytes(bytes, 0, bytes.length, 0x3c074a61);
    this.high = this.firstHigh = murmurBytes(bytes, 0, bytes.length, this.low);
  }

  /** Moves to where the generator is after that many draws of `nextBits`. */
  seek(steps: number): void {
    if (steps < this.steps) [this.low, this.high, this.steps] = [this.firstLow, this.firstHigh, 0];
    this.spareGaussian = undefined;
    if (steps - this.steps > STEPPING_LIMIT) {
      for (let distance = steps - this.steps, power = 0; distance > 0; distance = Math.floor(distance / 2), power++) {
        if (distance % 2 === 1) [this.low, this.high] = applyJump(jumpOf(power), this.low, this.high);
      }
      this.steps = steps;
    }
    while (this.steps < steps) this.nextBits(32);
  }

  /** Java's `Random.next`: from 1 to 32 bits, as a signed integer. */
  nextBits(count: number): number {
    const low = this.low;
    this.low = nextLow(low, this.high);
    this.high = nextHigh(low, this.high);
    this.steps++;
    return this.low & (-1 >>> (32 - count));
  }

  /** Takes two draws. */
  nextDouble(): number {
    return (this.nextBits(26) * 2 ** 27 + this.nextBits(27)) / 2 ** 53;
  }

  /** Java's polar method, which makes two values at a time. */
  nextGaussian(): number {
    const spare = this.spareGaussian;
    this.spareGaussian = undefined;
    if (spare !== undefined) return spare;
    for (;;) {
      const x = 2 * this.nextDouble() - 1;
      const y = 2 * this.nextDouble() - 1;
      const square = x * x + y * y;
      if (square >= 1 || square === 0) continue;
      const factor = Math.sqrt((-2 * Math.log(square)) / square);
      this.spareGaussian = y * factor;
      return x * factor;
    }
  }
}

/** A seed for a call that was given none. */
export function randomSeed(): bigint {
  return crypto.getRandomValues(new BigInt64Array(1))[0];
}

// One step is `x ^= x << 21; x ^= x >>> 35; x ^= x << 4`, here on two words.
function nextLow(low: number, high: number): number {
  const mixed = low ^ (low << 21) ^ (shiftedHigh(low, high) >>> 3);
  return mixed ^ (mixed << 4);
}

function nextHigh(low: number, high: number): number {
  const shifted = shiftedHigh(low, high);
  return shifted ^ (shifted << 4) ^ ((low ^ (low << 21) ^ (shifted >>> 3)) >>> 28);
}

function shiftedHigh(low: number, high: number): number {
  return high ^ (high << 21) ^ (low >>> 11);
}

function jumpOf(power: number): Jump {
  while (jumps.length <= power) {
    const half = jumps.at(-1);
    const jump = new Int32Array(128);
    for (let bit = 0; bit < 64; bit++) {
      const [low, high] = bit < 32 ? [1 << bit, 0] : [0, 1 << bit];
      jump.set(
        half ? applyJump(half, ...applyJump(half, low, high)) : [nextLow(low, high), nextHigh(low, high)],
        2 * bit,
      );
    }
    jumps.push(jump);
  }
  return jumps[power];
}

function applyJump(jump: Jump, low: number, high: number): [number, number] {
  let [toLow, toHigh] = [0, 0];
  for (let bit = 0; bit < 64; bit++) {
    const mask = -(((bit < 32 ? low : high) >>> bit) & 1);
    toLow ^= jump[2 * bit] & mask;
    toHigh ^= jump[2 * bit + 1] & mask;
  }
  return [toLow, toHigh];
}
