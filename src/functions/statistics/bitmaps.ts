import { invalidBitmapPosition } from '../../errors/conditions/statistics.ts';
import { BIGINT, BINARY } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import { type Accumulator, type AggregateFunction, aggregateOverload, defineAggregate } from '../aggregate.ts';
import { exactly } from '../type-classes.ts';

const BYTES = 4096;

function bitmapOf<Item extends Datum>(
  fill: number,
  add: (bitmap: Uint8Array, item: Item) => void,
): () => Accumulator<[Item]> {
  return () => {
    const bitmap = new Uint8Array(BYTES).fill(fill);
    return { add: (item) => add(bitmap, item), result: () => bitmap.slice() };
  };
}

function setBit(bitmap: Uint8Array, position: bigint): void {
  if (position < 0n || position >= BYTES * 8) throw invalidBitmapPosition(position, BYTES * 8);
  bitmap[Number(position) >> 3] |= 1 << (Number(position) & 7);
}

export const bitmapConstructAgg = defineAggregate({
  name: 'bitmap_construct_agg',
  parameters: ['child'],
  summary: 'A bitmap of 32,768 bits with those at the given positions set.',
  examples: [{ sql: 'SELECT left(hex(bitmap_construct_agg(x)), 4) FROM VALUES (0), (2), (9) AS t(x)', result: '0502' }],
  overloads: [
    aggregateOverload({ args: [BIGINT], returns: BINARY, nullable: false, accumulate: () => bitmapOf(0, setBit) }),
  ],
});

function combining(operator: 'and' | 'or', result: string): AggregateFunction {
  const combine = (bitmap: Uint8Array, other: Uint8Array): void => {
    for (let i = 0; i < BYTES; i++) {
      const byte = i < other.length ? other[i] : 0;
      bitmap[i] = operator === 'and' ? bitmap[i] & byte : bitmap[i] | byte;
    }
  };
  return defineAggregate({
    name: `bitmap_${operator}_agg`,
    parameters: ['child'],
    summary: `The bitwise ${operator.toUpperCase()} of bitmaps.`,
    examples: [
      { sql: `SELECT left(hex(bitmap_${operator}_agg(x)), 4) FROM VALUES (X'0C'), (X'0A01') AS t(x)`, result },
    ],
    overloads: [
      aggregateOverload({
        args: [exactly<Uint8Array>('binary')],
        returns: BINARY,
        nullable: false,
        accumulate: () => bitmapOf(operator === 'and' ? 0xff : 0, combine),
      }),
    ],
  });
}

export const bitmapAndAgg = combining('and', '0800');
export const bitmapOrAgg = combining('or', '0E01');
