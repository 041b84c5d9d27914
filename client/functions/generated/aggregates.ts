// biome-ignore-all format: `npm run docs` writes this file from the definitions in src/functions.
import { bind, type Input, type Value } from '../bind.ts';

/** Some value of the group, or some value that is not NULL. */
export const any_value = bind<
  | [value: Input, ignoreNulls?: Value]
  | [value: Input, named: { ignoreNulls?: Value }]
>('any_value', {
  parameters: ['value', 'ignoreNulls'],
  text: [1],
  required: 1,
});

/** The mean of the values that are not NULL: a decimal with four more places for decimals, else a DOUBLE. */
export const avg = bind<[value: Input]>('avg', { parameters: ['value'] });

/** The number of rows in which no argument is NULL. `count(*)` counts every row. */
export const count = bind<[...value: Input[]]>('count', { parameters: ['value'], variadic: true });

/** The group's first value, or its first that is not NULL. */
export const first = bind<
  | [value: Input, ignoreNulls?: Value]
  | [value: Input, named: { ignoreNulls?: Value }]
>('first', {
  parameters: ['value', 'ignoreNulls'],
  text: [1],
  required: 1,
});

/** The group's first value, or its first that is not NULL. */
export const first_value = bind<
  | [value: Input, ignoreNulls?: Value]
  | [value: Input, named: { ignoreNulls?: Value }]
>('first_value', {
  parameters: ['value', 'ignoreNulls'],
  text: [1],
  required: 1,
});

/** The group's last value, or its last that is not NULL. */
export const last = bind<
  | [value: Input, ignoreNulls?: Value]
  | [value: Input, named: { ignoreNulls?: Value }]
>('last', {
  parameters: ['value', 'ignoreNulls'],
  text: [1],
  required: 1,
});

/** The group's last value, or its last that is not NULL. */
export const last_value = bind<
  | [value: Input, ignoreNulls?: Value]
  | [value: Input, named: { ignoreNulls?: Value }]
>('last_value', {
  parameters: ['value', 'ignoreNulls'],
  text: [1],
  required: 1,
});

/** The greatest value that is not NULL. */
export const max = bind<[value: Input]>('max', { parameters: ['value'] });

/** The value in the row that has the greatest key. With a count, an array of the values in that many rows. */
export const max_by = bind<
  | [value: Input, key: Input, count?: Value]
  | [value: Input, key: Input, named: { count?: Value }]
>('max_by', {
  parameters: ['value', 'key', 'count'],
  text: [2],
  required: 2,
});

/** The least value that is not NULL. */
export const min = bind<[value: Input]>('min', { parameters: ['value'] });

/** The value in the row that has the least key. With a count, an array of the values in that many rows. */
export const min_by = bind<
  | [value: Input, key: Input, count?: Value]
  | [value: Input, key: Input, named: { count?: Value }]
>('min_by', {
  parameters: ['value', 'key', 'count'],
  text: [2],
  required: 2,
});

/** The total of the values that are not NULL. Integers are summed as BIGINT, and decimals gain ten digits. */
export const sum = bind<[value: Input]>('sum', { parameters: ['value'] });

/** Like `avg`, but a mean that does not fit its type gives NULL. */
export const try_avg = bind<[value: Input]>('try_avg', { parameters: ['value'] });

/** Like `sum`, but a total that does not fit its type gives NULL. */
export const try_sum = bind<[value: Input]>('try_sum', { parameters: ['value'] });
