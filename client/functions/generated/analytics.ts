// biome-ignore-all format: `npm run docs` writes this file from the definitions in src/functions.
import { bind, type Input, type Value } from '../bind.ts';

/** The share of the partition's rows that come before this one or tie with it. */
export const cume_dist = bind<[]>('cume_dist', { parameters: [] });

/** Like `rank`, but ties leave no gaps. */
export const dense_rank = bind<[...argument1: Input[]]>('dense_rank', { parameters: ['argument1'], variadic: true });

/** The value `offset` rows before this one, or the default if the partition has no such row. */
export const lag = bind<
  | [value: Input, offset?: Value, default_?: Value]
  | [value: Input, named: { offset?: Value; default?: Value }]
>('lag', {
  parameters: ['value', 'offset', 'default'],
  text: [1, 2],
  required: 1,
});

/** The value `offset` rows after this one, or the default if the partition has no such row. */
export const lead = bind<
  | [value: Input, offset?: Value, default_?: Value]
  | [value: Input, named: { offset?: Value; default?: Value }]
>('lead', {
  parameters: ['value', 'offset', 'default'],
  text: [1, 2],
  required: 1,
});

/** Cuts the partition into buckets of nearly equal size, the larger first, and numbers them from 1. */
export const ntile = bind<
  | [buckets?: Value]
  | [named: { buckets?: Value }]
>('ntile', {
  parameters: ['buckets'],
  text: [0],
  required: 0,
});

/** The share of the partition's other rows that come strictly before this one. */
export const percent_rank = bind<
  [...argument1: Input[]]
>('percent_rank', {
  parameters: ['argument1'],
  variadic: true,
});

/** The place of the first row that ties with this one. Ties leave gaps. */
export const rank = bind<[...argument1: Input[]]>('rank', { parameters: ['argument1'], variadic: true });

/** The row's place in its partition, from 1. */
export const row_number = bind<[]>('row_number', { parameters: [] });
