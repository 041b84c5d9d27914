// biome-ignore-all format: `npm run docs` writes this file from the definitions in src/functions.
import { bind, type Input, type Value } from '../bind.ts';

/** A row for each element of an array, in the column `col`, or each entry of a map, in `key` and `value`. */
export const explode = bind<[collection: Input]>('explode', { parameters: ['collection'] });

/** As `explode`, but an empty or NULL input gives one row of NULLs. */
export const explode_outer = bind<[collection: Input]>('explode_outer', { parameters: ['collection'] });

/** A row for each struct in an array, with a column for each field. */
export const inline = bind<[input: Input]>('inline', { parameters: ['input'] });

/** As `inline`, but an empty or NULL input gives one row of NULLs. */
export const inline_outer = bind<[input: Input]>('inline_outer', { parameters: ['input'] });

/** As `explode`, after a column `pos` that counts from 0. */
export const posexplode = bind<[collection: Input]>('posexplode', { parameters: ['collection'] });

/** As `posexplode`, but an empty or NULL input gives one row of NULLs. */
export const posexplode_outer = bind<[collection: Input]>('posexplode_outer', { parameters: ['collection'] });

/** A row for each `keyword` of Spark SQL, also those of syntax that Firesteel lacks. None is `reserved`. */
export const sql_keywords = bind<[]>('sql_keywords', { parameters: [] });

/** Lays the values out in a constant number of rows, in columns `col0`, `col1` and so on. NULLs fill the rest. */
export const stack = bind<
  [rows: Value, ...values: Input[]]
>('stack', {
  parameters: ['rows', 'values'],
  text: [0],
  variadic: true,
});
