// The functions of PySpark that are not a plain call of the SQL function of their name.
import type { Call } from '../../src/plan/unresolved/expression.ts';
import { flatten, type Many, type OrNamed, unnamed } from '../arguments.ts';
import { Column } from '../column.ts';
import {
  builtIn,
  type ColumnOrName,
  call,
  literal,
  type Operand,
  reference,
  requireColumn,
  toExpression,
  toOperand,
} from '../expressions.ts';
import type { DataFrame } from '../frame/data-frame.ts';
import { parseName } from '../names.ts';
import { type Input, toArgument } from './bind.ts';

function apply(name: string, args: readonly (Input | undefined)[], more?: Partial<Call>): Column {
  const given = args.filter((arg) => arg !== undefined).map((arg) => toArgument(arg));
  return new Column(call(name, given, more));
}

function asColumn(column: ColumnOrName): Column {
  return column instanceof Column ? column : new Column(toExpression(column));
}

/** A column by name. Dots lead into structs, unless the name is in backquotes. */
export function col(name: string): Column {
  return new Column(reference(name));
}

/** A constant. An array makes an ARRAY, a Map a MAP, and an object a STRUCT. */
export function lit(value: Operand): Column {
  return new Column(toOperand(value));
}

/** An expression in SQL. */
export function expr(text: string): Column {
  // A star must be seen as one by the call around it: `count(expr('*'))`.
  return /^\s*(\w+\.)*\*\s*$/.test(text) ? col(text.trim()) : new Column({ kind: 'sqlExpression', text });
}

/** Starts a CASE. Go on with `.when()` and end with `.otherwise()`. */
export function when(condition: Column, value: Operand): Column {
  return new Column(builtIn('when', requireColumn(condition, 'A condition'), toOperand(value)));
}

/** Calls any function by name, a user's own too. */
export function call_function(name: string, ...args: Input[]): Column {
  return apply(name, args, { name: parseName(name) });
}

/** The optimizer chooses which side of a join to hold, so this changes nothing. */
export function broadcast(frame: DataFrame): DataFrame {
  return frame.hint('broadcast');
}

export function asc(column: ColumnOrName): Column {
  return asColumn(column).asc();
}

export function asc_nulls_first(column: ColumnOrName): Column {
  return asColumn(column).asc_nulls_first();
}

export function asc_nulls_last(column: ColumnOrName): Column {
  return asColumn(column).asc_nulls_last();
}

export function desc(column: ColumnOrName): Column {
  return asColumn(column).desc();
}

export function desc_nulls_first(column: ColumnOrName): Column {
  return asColumn(column).desc_nulls_first();
}

export function desc_nulls_last(column: ColumnOrName): Column {
  return asColumn(column).desc_nulls_last();
}

/** How many different values, or combinations, there are without a NULL. */
export function count_distinct(...columns: Many<ColumnOrName>): Column {
  return apply('count', flatten(columns), { distinct: true });
}

export function sum_distinct(column: ColumnOrName): Column {
  return apply('sum', [column], { distinct: true });
}

export function listagg_distinct(column: ColumnOrName, delimiter?: Column | string): Column {
  return apply('listagg', [column, delimiter === undefined ? delimiter : lit(delimiter)], { distinct: true });
}

export function string_agg_distinct(column: ColumnOrName, delimiter?: Column | string): Column {
  return new Column({ ...(listagg_distinct(column, delimiter).expression as Call), name: ['string_agg'] });
}

/** The product of the values that are not NULL, as a DOUBLE. */
export function product(column: ColumnOrName): Column {
  return new Column(builtIn('product', toExpression(column)));
}

/** The value in the `n`th row of the window frame, from 1. */
export function nth_value(value: Input, n: Input, ignoreNulls?: OrNamed<'ignoreNulls', boolean>): Column {
  return apply('nth_value', [value, n], { ignoreNulls: unnamed('ignoreNulls', ignoreNulls) || undefined });
}

/** In a rollup or cube, 1 where the row sums over this column, and else 0. */
export function grouping(column: ColumnOrName): Column {
  return apply('grouping', [column]);
}

/** The results of `grouping` for these columns, or for all keys, as the bits of a number. */
export function grouping_id(...columns: Many<ColumnOrName>): Column {
  return apply('grouping_id', flatten(columns));
}

/** A map of keys and values that alternate. */
export function create_map(...keysAndValues: Many<Input>): Column {
  return apply('map', flatten(keysAndValues));
}

export function negate(column: ColumnOrName): Column {
  return asColumn(column).negate();
}

export function bitwise_not(column: ColumnOrName): Column {
  return new Column(builtIn('~', toExpression(column)));
}

/** The natural logarithm, or with two arguments the logarithm of the second to the base of the first. */
export function log(first: Input, second?: Input): Column {
  return apply(second === undefined ? 'ln' : 'log', [first, second]);
}

/** The base to the power of the exponent, as a DOUBLE. */
export function pow(base: Input, exponent: Input): Column {
  return apply('power', [base, exponent]);
}

/** The average. Its column is called `avg(…)`. */
export function mean(column: ColumnOrName): Column {
  return apply('avg', [column]);
}

/** Without spaces, or the given characters, at either end. */
export function trim(text: Input, characters?: Input): Column {
  return apply('trim', [characters, text]);
}

export function ltrim(text: Input, characters?: Input): Column {
  return apply('ltrim', [characters, text]);
}

export function rtrim(text: Input, characters?: Input): Column {
  return apply('rtrim', [characters, text]);
}

/** Adds so many of a unit, such as `'DAY'`. */
export function timestamp_add(unit: string, quantity: Input, timestamp: Input): Column {
  return new Column(builtIn('timestampadd', literal(unit), toArgument(quantity), toArgument(timestamp)));
}

/** How many whole units lie between two times. */
export function timestamp_diff(unit: string, start: Input, end: Input): Column {
  return new Column(builtIn('timestampdiff', literal(unit), toArgument(start), toArgument(end)));
}

export { call_function as call_udf, col as column, count_distinct as countDistinct, sum_distinct as sumDistinct };
