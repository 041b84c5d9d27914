import { nonFoldableArgument } from '../../errors/conditions/calls.ts';
import { invalidExtractField } from '../../errors/conditions/datetime.ts';
import { type Expr, literal } from '../../plan/expr.ts';
import { INTERVAL_UNITS, type IntervalUnit, UNIT_LENGTH, unitsOf } from '../../runtime/datetime/interval-units.ts';
import {
  type DataType,
  DOUBLE,
  decimalType,
  INT,
  isAnsiInterval,
  STRING,
  TINYINT,
  typeName,
} from '../../types/data-type.ts';
import type { CalendarInterval } from '../../types/datum.ts';
import { anyNullable } from '../coerce.ts';
import { literalText } from '../constants.ts';
import { defineScalar, overload } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { ANY } from '../type-classes.ts';

/** Each field's spellings, under the name of the function that gives it. */
const SPELLINGS: Readonly<Record<string, string>> = {
  year: 'year y years yr yrs',
  iso_year: 'yearofweek',
  quarter: 'quarter qtr',
  month: 'month mon mons months',
  weekofyear: 'week w weeks',
  day: 'day d days',
  dayofweek: 'dayofweek dow',
  iso_weekday: 'dayofweek_iso dow_iso',
  dayofyear: 'doy',
  hour: 'hour h hours hr hrs',
  minute: 'minute m min mins minutes',
  second: 'second s sec seconds secs',
};

function rewriteExtract([field, source]: readonly Expr[], binder: Binder): Expr {
  const written = field.type.kind === 'string' || field.type.kind === 'void' ? binder.constant(field) : undefined;
  if (written === undefined) throw nonFoldableArgument(binder.calledAs, 'field');
  if (typeof written !== 'string') return literal(null, DOUBLE);
  const name = Object.keys(SPELLINGS).find((key) => SPELLINGS[key].split(' ').includes(written.toLowerCase()));
  const { type } = source;
  const units = isAnsiInterval(type) ? unitsOf(type) : type.kind === 'calendarInterval' ? INTERVAL_UNITS : undefined;
  if (name === undefined || (units && !units.includes(name as IntervalUnit))) {
    throw invalidExtractField(written, typeName(type));
  }
  if (units) return binder.call('interval_field', [literal(name, STRING), source]);
  return binder.call(name === 'second' ? 'exact_second' : name, [source]);
}

const overloads = [overload({ args: [ANY, ANY], rewrite: rewriteExtract })];

export const extract = defineScalar({
  name: 'extract',
  aliases: ['date_part', 'datepart'],
  parameters: ['field', 'source'],
  summary:
    'One field of a date, timestamp or interval: YEAR, MONTH, DAY, HOUR, MINUTE or SECOND (with its fraction). ' +
    'Dates and timestamps also have QUARTER, WEEK, YEAROFWEEK, DOY, DOW and DOW_ISO.',
  examples: [
    { sql: "SELECT date_part('doy', DATE '2024-12-31')", result: '366' },
    { sql: "SELECT extract(SECOND FROM TIMESTAMP '2024-02-29 17:45:30.25')", result: '30.250000' },
    { sql: "SELECT extract(HOUR FROM INTERVAL '3 07:20' DAY TO MINUTE)", result: '7' },
  ],
  display: ([field, source], name) => `${name}(${field}${name === 'date_part' ? ',' : ' FROM'} ${source})`,
  overloads,
});

function fieldType(unit: IntervalUnit): DataType {
  if (unit === 'second') return decimalType(8, 6);
  return unit === 'year' || unit === 'day' ? INT : TINYINT;
}

/** `length` is in months or in microseconds, as the unit is. */
function fieldOf(unit: IntervalUnit, length: bigint): number | bigint {
  if (unit === 'year' || unit === 'day') return Number(length / UNIT_LENGTH[unit]);
  const rest = length % UNIT_LENGTH[INTERVAL_UNITS[INTERVAL_UNITS.indexOf(unit) - 1]];
  return unit === 'second' ? rest : Number(rest / UNIT_LENGTH[unit]);
}

export const intervalField = defineScalar({
  name: 'interval_field',
  internal: true,
  parameters: ['unit', 'interval'],
  summary: 'One field of an interval.',
  examples: [],
  sparkSql: ([unit, interval]) => `date_part(${unit}, ${interval})`,
  overloads: [
    overload({
      args: [STRING, ANY],
      returns: ([unit]) => fieldType(literalText(unit) as IntervalUnit),
      nullable: anyNullable,
      run(name, interval) {
        const unit = name as IntervalUnit;
        if (typeof interval !== 'object') return fieldOf(unit, BigInt(interval));
        const { months, days, micros } = interval as CalendarInterval;
        if (unit === 'day') return days + Number(micros / UNIT_LENGTH.day);
        return fieldOf(unit, unit === 'year' || unit === 'month' ? BigInt(months) : micros);
      },
    }),
  ],
});
