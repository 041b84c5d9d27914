import { BIGINT } from '../../types/data-type.ts';
import { defineScalar, overload } from '../scalar.ts';
import { exactly } from '../type-classes.ts';

const BITS_PER_BUCKET = 32768n;

export const bitmapBucketNumber = defineScalar({
  name: 'bitmap_bucket_number',
  parameters: ['value'],
  summary: 'Which bitmap of 32,768 bits an integer belongs in. Those of positive integers are numbered from 1.',
  examples: [{ sql: 'SELECT bitmap_bucket_number(40000)', result: '2' }],
  overloads: [
    overload({
      args: [BIGINT],
      returns: BIGINT,
      run: (value) => (value > 0n ? 1n + (value - 1n) / BITS_PER_BUCKET : value / BITS_PER_BUCKET),
    }),
  ],
});

export const bitmapBitPosition = defineScalar({
  name: 'bitmap_bit_position',
  parameters: ['value'],
  summary: 'The bit, from 0, that stands for an integer in the bitmap of its bucket.',
  examples: [{ sql: 'SELECT bitmap_bit_position(40000)', result: '7231' }],
  overloads: [
    overload({ args: [BIGINT], returns: BIGINT, run: (value) => (value > 0n ? value - 1n : -value) % BITS_PER_BUCKET }),
  ],
});

function countBits(bitmap: Uint8Array): bigint {
  let count = 0;
  for (const byte of bitmap) for (let rest = byte; rest !== 0; rest &= rest - 1) count++;
  return BigInt(count);
}

export const bitmapCount = defineScalar({
  name: 'bitmap_count',
  parameters: ['bitmap'],
  summary: 'The number of bits that are set in a binary.',
  examples: [{ sql: "SELECT bitmap_count(X'0F01')", result: '5' }],
  overloads: [overload({ args: [exactly<Uint8Array>('binary')], returns: BIGINT, run: countBits })],
});
