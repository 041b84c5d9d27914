// biome-ignore-all format: `npm run docs` writes this file from the definitions in src/functions.
import { bind, type Input } from '../bind.ts';

/** How many bits of an integer or a boolean are set, once it is widened to 64 bits. */
export const bit_count = bind<[value: Input]>('bit_count', { parameters: ['value'] });

/** The bit at a position, counted from 0 at the low end. */
export const bit_get = bind<[value: Input, position: Input]>('bit_get', { parameters: ['value', 'position'] });

/** The bit at a position, counted from 0 at the low end. */
export const getbit = bind<[value: Input, position: Input]>('getbit', { parameters: ['value', 'position'] });

/** Moves the bits up. The count wraps at the width of the type, INT or BIGINT. */
export const shiftleft = bind<[value: Input, count: Input]>('shiftleft', { parameters: ['value', 'count'] });

/** Moves the bits down, keeping the sign. The count wraps at the width of the type, INT or BIGINT. */
export const shiftright = bind<[value: Input, count: Input]>('shiftright', { parameters: ['value', 'count'] });

/** Moves the bits down, filling with zeros. The count wraps at the width of the type, INT or BIGINT. */
export const shiftrightunsigned = bind<
  [value: Input, count: Input]
>('shiftrightunsigned', {
  parameters: ['value', 'count'],
});
