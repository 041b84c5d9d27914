// XXH64. Values between steps are unsigned, and V8 keeps those that `asUintN` bounds in machine words.

const PRIME_1 = 0x9e3779b185ebca87n;
const PRIME_2 = 0xc2b2ae3d27d4eb4fn;
const PRIME_3 = 0x165667b19e3779f9n;
const PRIME_4 = 0x85ebca77c2b2ae63n;
const PRIME_5 = 0x27d4eb2f165667c5n;

const STRIPE = 32;

function wrap(value: bigint): bigint {
  return BigInt.asUintN(64, value);
}

function rotate(value: bigint, by: bigint): bigint {
  return wrap((wrap(value) << by) | (wrap(value) >> (64n - by)));
}

function round(lane: bigint, word: bigint): bigint {
  return wrap(rotate(lane + word * PRIME_2, 31n) * PRIME_1);
}

function mixLong(hash: bigint, word: bigint): bigint {
  return wrap(rotate(hash ^ round(0n, word), 27n) * PRIME_1 + PRIME_4);
}

function mixInt(hash: bigint, word: number): bigint {
  return wrap(rotate(hash ^ (BigInt(word >>> 0) * PRIME_1), 23n) * PRIME_2 + PRIME_3);
}

function finish(mixed: bigint): bigint {
  let hash = wrap(mixed);
  hash = wrap((hash ^ (hash >> 33n)) * PRIME_2);
  hash = wrap((hash ^ (hash >> 29n)) * PRIME_3);
  return BigInt.asIntN(64, hash ^ (hash >> 32n));
}

export function xxhashInt(value: number, seed: bigint): bigint {
  return finish(mixInt(seed + PRIME_5 + 4n, value));
}

export function xxhashLong(value: bigint, seed: bigint): bigint {
  return finish(mixLong(seed + PRIME_5 + 8n, value));
}

function hashStripes(bytes: Buffer, start: number, end: number, seed: bigint): bigint {
  const lanes = [seed + PRIME_1 + PRIME_2, seed + PRIME_2, seed, seed - PRIME_1];
  for (let at = start, lane = 0; at < end; at += 8, lane = (lane + 1) % lanes.length) {
    lanes[lane] = round(lanes[lane], bytes.readBigUInt64LE(at));
  }
  const sum = rotate(lanes[0], 1n) + rotate(lanes[1], 7n) + rotate(lanes[2], 12n) + rotate(lanes[3], 18n);
  return lanes.reduce((hash, lane) => wrap((hash ^ round(0n, lane)) * PRIME_1 + PRIME_4), sum);
}

export function xxhashBytes(bytes: Buffer, start: number, end: number, seed: bigint): bigint {
  let at = end - ((end - start) % STRIPE);
  let hash = (at > start ? hashStripes(bytes, start, at, seed) : seed + PRIME_5) + BigInt(end - start);
  for (; at + 8 <= end; at += 8) hash = mixLong(hash, bytes.readBigUInt64LE(at));
  for (; at + 4 <= end; at += 4) hash = mixInt(hash, bytes.readUInt32LE(at));
  for (; at < end; at++) hash = wrap(rotate(hash ^ (BigInt(bytes[at]) * PRIME_5), 11n) * PRIME_1);
  return finish(hash);
}
