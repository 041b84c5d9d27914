// biome-ignore-all format: `npm run docs` writes this file from the definitions in src/functions.
import { bind, type Input } from '../bind.ts';

/** A number or an interval without its sign. */
export const abs = bind<[value: Input]>('abs', { parameters: ['value'] });

/** Short for `CAST(value AS BIGINT)`. */
export const bigint = bind<[value: Input]>('bigint', { parameters: ['value'] });

/** Short for `CAST(value AS BINARY)`. */
export const binary = bind<[value: Input]>('binary', { parameters: ['value'] });

/** Short for `CAST(value AS BOOLEAN)`. */
export const boolean = bind<[value: Input]>('boolean', { parameters: ['value'] });

/** The first argument that is not NULL. Later ones are not evaluated. */
export const coalesce = bind<[...value: Input[]]>('coalesce', { parameters: ['value'], variadic: true });

/** Short for `CAST(value AS DATE)`. */
export const date = bind<[value: Input]>('date', { parameters: ['value'] });

/** Short for `CAST(value AS DECIMAL(10,0))`. */
export const decimal = bind<[value: Input]>('decimal', { parameters: ['value'] });

/** Divides integers, decimals or intervals, and drops the fraction. The result is a BIGINT. */
export const div = bind<[left: Input, right: Input]>('div', { parameters: ['left', 'right'] });

/** Short for `CAST(value AS DOUBLE)`. */
export const double = bind<[value: Input]>('double', { parameters: ['value'] });

/** Equality that is never NULL: two NULLs are equal, and a NULL differs from every value. */
export const equal_null = bind<[left: Input, right: Input]>('equal_null', { parameters: ['left', 'right'] });

/** Short for `CAST(value AS FLOAT)`. */
export const float = bind<[value: Input]>('float', { parameters: ['value'] });

/** The greatest of two or more values, skipping NULLs. */
export const greatest = bind<
  [first: Input, ...second: Input[]]
>('greatest', {
  parameters: ['first', 'second'],
  variadic: true,
});

/** `whenTrue` if the condition is true, and `otherwise` if it is false or NULL. */
const if_ = bind<
  [condition: Input, whenTrue: Input, otherwise: Input]
>('if', {
  parameters: ['condition', 'whenTrue', 'otherwise'],
});

export { if_ as if };

/** The value, or `fallback` if it is NULL. */
export const ifnull = bind<[value: Input, fallback: Input]>('ifnull', { parameters: ['value', 'fallback'] });

/** Short for `CAST(value AS INT)`. */
export const int = bind<[value: Input]>('int', { parameters: ['value'] });

/** Whether the value is NaN. False for NULL. */
export const isnan = bind<[value: Input]>('isnan', { parameters: ['value'] });

/** Whether the value is not NULL. The same as `value IS NOT NULL`. */
export const isnotnull = bind<[value: Input]>('isnotnull', { parameters: ['value'] });

/** Whether the value is NULL. The same as `value IS NULL`. */
export const isnull = bind<[value: Input]>('isnull', { parameters: ['value'] });

/** The least of two or more values, skipping NULLs. */
export const least = bind<
  [first: Input, ...second: Input[]]
>('least', {
  parameters: ['first', 'second'],
  variadic: true,
});

/** The remainder of a division. It has the sign of `left`. */
export const mod = bind<[left: Input, right: Input]>('mod', { parameters: ['left', 'right'] });

/** The value, or `fallback` if it is NaN. */
export const nanvl = bind<[value: Input, fallback: Input]>('nanvl', { parameters: ['value', 'fallback'] });

/** A number or an interval with the opposite sign. The same as `-value`. */
export const negative = bind<[value: Input]>('negative', { parameters: ['value'] });

/** The opposite of a condition. NULL stays NULL. */
export const not = bind<[condition: Input]>('not', { parameters: ['condition'] });

/** NULL if the value equals `other`, and otherwise the value. */
export const nullif = bind<[value: Input, other: Input]>('nullif', { parameters: ['value', 'other'] });

/** NULL if the value is 0, and otherwise the value. */
export const nullifzero = bind<[value: Input]>('nullifzero', { parameters: ['value'] });

/** The value, or `fallback` if it is NULL. */
export const nvl = bind<[value: Input, fallback: Input]>('nvl', { parameters: ['value', 'fallback'] });

/** `whenPresent` if the value is not NULL, and otherwise `whenNull`. */
export const nvl2 = bind<
  [value: Input, whenPresent: Input, whenNull: Input]
>('nvl2', {
  parameters: ['value', 'whenPresent', 'whenNull'],
});

/** The remainder of a division, never negative when `right` is positive. */
export const pmod = bind<[left: Input, right: Input]>('pmod', { parameters: ['left', 'right'] });

/** A number or an interval as it is. The same as `+value`. */
export const positive = bind<[value: Input]>('positive', { parameters: ['value'] });

/** Short for `CAST(value AS SMALLINT)`. */
export const smallint = bind<[value: Input]>('smallint', { parameters: ['value'] });

/** Short for `CAST(value AS STRING)`. */
export const string = bind<[value: Input]>('string', { parameters: ['value'] });

/** Short for `CAST(value AS TIMESTAMP)`. */
export const timestamp = bind<[value: Input]>('timestamp', { parameters: ['value'] });

/** Short for `CAST(value AS TINYINT)`. */
export const tinyint = bind<[value: Input]>('tinyint', { parameters: ['value'] });

/** As `+`, but gives NULL on overflow. */
export const try_add = bind<[left: Input, right: Input]>('try_add', { parameters: ['left', 'right'] });

/** As `/`, but gives NULL on overflow or a zero divisor. */
export const try_divide = bind<[left: Input, right: Input]>('try_divide', { parameters: ['left', 'right'] });

/** As `%`, but gives NULL for a zero divisor. */
export const try_mod = bind<[left: Input, right: Input]>('try_mod', { parameters: ['left', 'right'] });

/** As `*`, but gives NULL on overflow. */
export const try_multiply = bind<[left: Input, right: Input]>('try_multiply', { parameters: ['left', 'right'] });

/** As `-`, but gives NULL on overflow. */
export const try_subtract = bind<[left: Input, right: Input]>('try_subtract', { parameters: ['left', 'right'] });

/** The name of the value's type. */
const typeof_ = bind<[value: Input]>('typeof', { parameters: ['value'] });

export { typeof_ as typeof };

/** The value, or 0 if it is NULL. */
export const zeroifnull = bind<[value: Input]>('zeroifnull', { parameters: ['value'] });
