// PostgreSQL's casts. They use Spark's wherever the two agree, since those have inline code.

import { valueOutOfRange } from '../../errors/conditions/server.ts';
import { lambdaOver } from '../../plan/calls.ts';
import { type Expr, literal } from '../../plan/expr.ts';
import { specialDatetime } from '../../runtime/datetime/literals.ts';
import { MICROS_PER_DAY } from '../../runtime/datetime/timestamp.ts';
import { zoneOf } from '../../runtime/datetime/zone.ts';
import { digitCount, parseDecimal, parseExact, rescale } from '../../runtime/numbers/decimal.ts';
import { annotatedReader, textReader } from '../../runtime/postgres/input.ts';
import { toCalendarInterval } from '../../runtime/postgres/intervals.ts';
import { textPrinter } from '../../runtime/postgres/output.ts';
import { identicalTypes } from '../../types/castability.ts';
import { decimalFor } from '../../types/coercion.ts';
import * as types from '../../types/data-type.ts';
import type { CalendarInterval } from '../../types/datum.ts';
import { BARE_NUMERIC, isJson } from '../../types/postgres-types.ts';
import { explicitCast } from '../binding/casts.ts';
import { anyNullable } from '../coerce.ts';
import { literalText } from '../constants.ts';
import { oneOf } from '../datetime/parameters.ts';
import { defineScalar, overload, type ScalarFunction, type ScalarOverload } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { ANY } from '../type-classes.ts';

const { STRING, INT } = types;

/** The same values under another annotation. */
export function relabel(expr: Expr, type: types.DataType): Expr {
  return expr.type === type ? expr : { ...expr, type };
}

/** Later stages do not keep annotations, so a kernel that needs one is given its type as a constant. */
export function typeArgument(type: types.DataType): Expr {
  return literal(JSON.stringify(type), STRING);
}

export function typeIn(argument: Expr): types.DataType {
  return JSON.parse(literalText(argument) as string);
}

/** A string constant has no type of its own until its place gives it one. */
export function isUntyped(expr: Expr): boolean {
  return expr.kind === 'literal' && expr.type.kind === 'string' && !expr.type.postgres && !expr.type.declared;
}

export function convert(expr: Expr, to: types.DataType, binder: Binder): Expr {
  const from = expr.type;
  if (from.kind === 'void') return literal(null, to);
  if (from.postgres === 'char' && to.kind === 'int') return binder.call('ascii', [expr]);
  if (to.postgres === 'char' && from.kind === 'int') return relabel(binder.call('chr', [expr]), to);
  if (from.kind === 'string') return fromText(expr, to, binder);
  if (to.kind === 'string') return fromText(toText(expr, binder), to, binder);
  if (from.kind === 'array' && to.kind === 'array' && from.element.kind !== 'void') {
    const each = lambdaOver(from.element, (element) => convert(element, to.element, binder));
    const converted = each.body.kind === 'column' ? expr : binder.call('transform', [expr, each]);
    return relabel(converted, { ...to, element: each.type });
  }
  if (types.isNumeric(from) && types.isNumeric(to)) return convertNumber(expr, from, to, binder);
  if (to.kind === 'calendarInterval' && types.isAnsiInterval(from))
    return binder.call('pg_catalog.interval_of', [expr]);
  if (to.postgres === 'time' && (types.isTimestamp(from) || from.kind === 'calendarInterval')) {
    const source = from.kind === 'timestamp' ? binder.cast(expr, types.TIMESTAMP_NTZ) : expr;
    return binder.call('pg_catalog.time_of', [source, typeArgument(to)]);
  }
  return relabel(binder.cast(expr, to), to);
}

/** As a cast to text, which spells a boolean out. */
export function toText(expr: Expr, binder: Binder): Expr {
  const { type } = expr;
  if (type.kind === 'string') return withoutPadding(expr, binder);
  const isSameInSpark = types.isIntegral(type) || type.kind === 'void' || type.kind === 'boolean';
  return isSameInSpark ? binder.cast(expr, STRING) : shown(expr, binder);
}

/** As a client would be sent it. */
export function shown(expr: Expr, binder: Binder): Expr {
  if (expr.type.kind === 'string' || expr.type.kind === 'void') return binder.cast(expr, STRING);
  return binder.call('pg_catalog.text_out', [expr, typeArgument(expr.type)]);
}

/** The spaces that fill a CHAR(n) are no part of its value. */
export function withoutPadding(expr: Expr, binder: Binder): Expr {
  const isPadded = expr.type.kind === 'string' && expr.type.declared?.as === 'char';
  return isPadded ? relabel(binder.call('rtrim', [expr]), STRING) : expr;
}

function fromText(padded: Expr, to: types.DataType, binder: Binder): Expr {
  const text = withoutPadding(padded, binder);
  if (to.kind === 'string' && !annotatedReader(to)) return relabel(sized(text, to, binder), to);
  if (isJson(text.type) && text.type.postgres === to.postgres) return text;
  if (text.kind === 'literal') return readConstant(text.value as string | null, to, binder);
  if (types.isNumeric(to)) return binder.cast(text, to);
  return binder.call('pg_catalog.text_in', [text, typeArgument(to)]);
}

function sized(text: Expr, { declared }: types.StringType, binder: Binder): Expr {
  // The cast keeps a constant from being taken for one of no type.
  if (!declared) return explicitCast(text, STRING, binder.settings);
  return binder.call(declared.as === 'char' ? 'rpad' : 'left', [text, literal(declared.length, INT)]);
}

function readConstant(text: string | null, to: types.DataType, { settings, session }: Binder): Expr {
  if (text === null) return literal(null, to);
  const exact = to.postgres === 'numeric' ? parseExact(text.trim()) : null;
  if (exact) {
    const scale = Math.max(exact.scale, 0);
    const precision = Math.max(digitCount(exact.unscaled) - exact.scale, 0) + scale || 1;
    if (precision <= types.MAX_PRECISION) {
      return literal(rescale(exact.unscaled, exact.scale, scale), types.decimalType(precision, scale));
    }
  }
  const { kind } = to;
  const special =
    kind === 'date' || kind === 'timestamp' || kind === 'timestamp_ntz'
      ? specialDatetime(kind, text, zoneOf(settings.timeZone), session.startedAt)
      : null;
  return literal(special ?? textReader(to, settings)(text), to);
}

function convertNumber(expr: Expr, from: types.NumericType, to: types.NumericType, binder: Binder): Expr {
  if (to.kind === 'decimal' && types.isFloating(from))
    return binder.call('pg_catalog.numeric_of', [expr, typeArgument(to)]);
  if (to.postgres === BARE_NUMERIC.postgres) return binder.cast(expr, decimalFor(from));
  if (identicalTypes(from, to)) return relabel(expr, to);
  return binder.cast(types.isIntegral(to) ? roundedToWhole(expr, binder) : expr, to);
}

/** A number becomes an integer by rounding, where Spark drops the fraction. */
export function roundedToWhole(number: Expr, binder: Binder): Expr {
  return types.isIntegral(number.type)
    ? number
    : binder.call(number.type.kind === 'decimal' ? 'round' : 'rint', [number]);
}

/** Defines a step of a rewrite, which has no name in SQL. */
export function defineStep(name: string, summary: string, ...overloads: ScalarOverload[]): ScalarFunction {
  return defineScalar({ name, internal: true, parameters: [], summary, examples: [], overloads });
}

const GIVES_TYPE = { returns: ([, type]: readonly Expr[]) => typeIn(type), nullable: anyNullable };

export const conversions = [
  defineStep(
    'text_in',
    'Reads text as a value of the type.',
    overload({
      args: [STRING, STRING],
      ...GIVES_TYPE,
      prepare: ({ args, settings }) => textReader(typeIn(args[1]), settings),
    }),
  ),
  defineStep(
    'text_out',
    'Writes a value of the type as text.',
    overload({
      args: [ANY, STRING],
      returns: STRING,
      nullable: anyNullable,
      prepare: ({ args, settings }) => textPrinter(typeIn(args[1]), settings),
    }),
  ),
  defineStep(
    'numeric_of',
    'A floating-point number as a decimal, from the digits that it is sure of.',
    overload({
      args: [oneOf<number>('float', 'double'), STRING],
      ...GIVES_TYPE,
      prepare:
        ({ args, type }) =>
        (value) => {
          const digits = value.toPrecision(args[0].type.kind === 'float' ? 6 : 15);
          const unscaled = parseDecimal(digits, type as types.DecimalType);
          if (unscaled === null) throw valueOutOfRange(String(value), types.typeName(type));
          return unscaled;
        },
    }),
  ),
  defineStep(
    'interval_of',
    'A year-month or day-time interval as a calendar interval.',
    overload({
      args: [ANY],
      returns: types.CALENDAR_INTERVAL,
      nullable: anyNullable,
      prepare:
        ({ args }) =>
        (value) =>
          toCalendarInterval(value, args[0].type),
    }),
  ),
  defineStep(
    'time_of',
    'The time of day of a wall-clock timestamp or an interval.',
    overload({
      args: [oneOf<bigint | CalendarInterval>('timestamp_ntz', 'calendarInterval'), STRING],
      ...GIVES_TYPE,
      run: (value) =>
        (((typeof value === 'object' ? value.micros : value) % MICROS_PER_DAY) + MICROS_PER_DAY) % MICROS_PER_DAY,
    }),
  ),
];
