import { doubleWords, splitDouble } from '../../runtime/hash.ts';
import { Utf8Scratch } from '../../runtime/utf8.ts';
import type { DataType } from '../../types/data-type.ts';
import { type CalendarInterval, type Datum, isLongBacked } from '../../types/datum.ts';

/** The three things that Spark hashes. Every type comes down to them. */
export interface HashAlgorithm<Hash> {
  int(value: number, seed: Hash): Hash;
  /** Takes the two signed halves. */
  long(low: number, high: number, seed: Hash): Hash;
  bytes(bytes: Buffer, start: number, end: number, seed: Hash): Hash;
}

type Hasher<Hash> = (datum: Datum, seed: Hash) => Hash;

/** Spark holds decimals of up to this precision in 64 bits, and hashes the others by their bytes. */
const MAX_LONG_PRECISION = 18;

export function isHashedAsLong(type: DataType): boolean {
  return isLongBacked(type) && (type.kind !== 'decimal' || type.precision <= MAX_LONG_PRECISION);
}

const bits = new DataView(new ArrayBuffer(8));

function floatBits(value: number): number {
  bits.setFloat32(0, value + 0);
  return Number.isNaN(value) ? 0x7fc00000 : bits.getInt32(0);
}

/** The shortest two's complement, most significant byte first. */
function signedBytes(value: bigint): Buffer {
  let length = 1;
  while (BigInt.asIntN(8 * length, value) !== value) length++;
  return Buffer.from(
    BigInt.asUintN(8 * length, value)
      .toString(16)
      .padStart(2 * length, '0'),
    'hex',
  );
}

/** A NULL leaves the hash as it was. The type must hold no map. */
export function hasherFor<Hash>(type: DataType, algorithm: HashAlgorithm<Hash>): Hasher<Hash> {
  const hash = presentHasher(type, algorithm);
  return (datum, seed) => (datum === null ? seed : hash(datum, seed));
}

function presentHasher<Hash>(type: DataType, algorithm: HashAlgorithm<Hash>): Hasher<Hash> {
  const { int, long, bytes } = algorithm;
  const hashBigint = (value: bigint, seed: Hash): Hash => {
    bits.setBigInt64(0, value, true);
    return long(bits.getInt32(0, true), bits.getInt32(4, true), seed);
  };
  if (isHashedAsLong(type)) return (datum, seed) => hashBigint(datum as bigint, seed);
  switch (type.kind) {
    case 'float':
      return (datum, seed) => int(floatBits(datum as number), seed);
    case 'double':
      return (datum, seed) => {
        splitDouble(datum as number);
        return long(doubleWords[0], doubleWords[1], seed);
      };
    case 'decimal':
      return (datum, seed) => {
        const encoded = signedBytes(datum as bigint);
        return bytes(encoded, 0, encoded.length, seed);
      };
    case 'string':
    case 'binary': {
      const scratch = new Utf8Scratch();
      return (datum, seed) => {
        const length = scratch.hold(datum as string | Uint8Array);
        return bytes(scratch.bytes, 0, length, seed);
      };
    }
    case 'calendarInterval':
      return (datum, seed) => {
        const { months, days, micros } = datum as CalendarInterval;
        return int(months, int(days, hashBigint(micros, seed)));
      };
    case 'array': {
      const hashElement = hasherFor(type.element, algorithm);
      return (datum, seed) => (datum as Datum[]).reduce<Hash>((hash, element) => hashElement(element, hash), seed);
    }
    case 'struct': {
      const hashers = type.fields.map((member) => hasherFor(member.type, algorithm));
      return (datum, seed) => hashers.reduce((hash, hashField, i) => hashField((datum as Datum[])[i], hash), seed);
    }
    default:
      return (datum, seed) => int(Number(datum), seed);
  }
}
