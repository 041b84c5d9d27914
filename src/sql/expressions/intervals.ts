import { SqlError } from '../../errors/sql-error.ts';
import type { Literal as ResolvedLiteral } from '../../plan/expr.ts';
import type { Expression } from '../../plan/unresolved/expression.ts';
import {
  type AnsiIntervalType,
  INTERVAL_UNITS,
  type IntervalUnit,
  typeSpanning,
} from '../../runtime/datetime/interval-units.ts';
import {
  type IntervalAmount,
  intervalLiteral,
  multiUnitLiteral,
  unitToUnitLiteral,
} from '../../runtime/datetime/literals.ts';
import { CALENDAR_INTERVAL } from '../../types/data-type.ts';
import type { Cursor } from '../cursor.ts';
import { stringValue } from './literals.ts';
import { literal, stringLiteral } from './nodes.ts';

const UNIT = /^(?:NANOSECOND|MICROSECOND|MILLISECOND|SECOND|MINUTE|HOUR|DAY|WEEK|MONTH|YEAR)S?$/;
const MICROS_PER_DAY = 86_400_000_000n;

/** An interval literal, or undefined where `interval` is a name. The `postgres` dialect has only calendar intervals. */
export function optionalInterval(cursor: Cursor): Expression | undefined {
  const position = cursor.position;
  if (!atAmount(cursor, 1) && cursor.peek(1).kind !== 'string') return undefined;
  cursor.next();
  if (cursor.postgres && !atAmount(cursor, 0)) {
    return { kind: 'cast', value: stringLiteral(stringValue(cursor), position), type: CALENDAR_INTERVAL, position };
  }
  try {
    const { type, value } = intervalValue(cursor);
    if (!cursor.postgres) return literal(type, String(value), position);
    const micros = typeof value === 'bigint' ? value : 0n;
    const days = type.kind === 'dayTimeInterval' && type.start === 'day' ? micros / MICROS_PER_DAY : 0n;
    const parts = [typeof value === 'bigint' ? 0 : value, days, micros - days * MICROS_PER_DAY];
    return literal(CALENDAR_INTERVAL, parts.join(' '), position);
  } catch (error) {
    throw error instanceof SqlError ? error.at(position) : error;
  }
}

function atAmount(cursor: Cursor, ahead: number): boolean {
  const at = ['+', '-'].includes(cursor.peek(ahead).key) ? ahead + 1 : ahead;
  const { kind } = cursor.peek(at);
  return (kind === 'number' || kind === 'string') && UNIT.test(cursor.peek(at + 1).key);
}

function amount(cursor: Cursor): IntervalAmount {
  const negated = cursor.takeOneOf('+', '-') === '-';
  return { negated, value: cursor.next().value, unit: cursor.next().value.toLowerCase() };
}

function intervalValue(cursor: Cursor): ResolvedLiteral {
  if (!atAmount(cursor, 0)) return intervalLiteral(stringValue(cursor));
  const first = amount(cursor);
  if (cursor.at('TO') && UNIT.test(cursor.peek(1).key) && cursor.take('TO')) {
    return unitToUnitLiteral(first.value, first.unit, cursor.next().value, first.negated);
  }
  const amounts = [first];
  while (atAmount(cursor, 0)) amounts.push(amount(cursor));
  return multiUnitLiteral(amounts);
}

/** `DAY` or `DAY TO SECOND`, after INTERVAL in a type. */
export function intervalQualifier(cursor: Cursor): AnsiIntervalType | undefined {
  const takeUnit = (units: readonly IntervalUnit[]): IntervalUnit | undefined =>
    units.find((unit) => cursor.take(unit.toUpperCase()));
  const start = takeUnit(INTERVAL_UNITS);
  if (!start) return undefined;
  if (!cursor.take('TO')) return typeSpanning([start]);
  const shorter = INTERVAL_UNITS.slice(INTERVAL_UNITS.indexOf(start) + 1);
  const end = takeUnit(shorter.filter((unit) => typeSpanning([start, unit])));
  if (!end) throw cursor.unexpected(`a shorter unit that goes with ${start.toUpperCase()}`);
  return typeSpanning([start, end]);
}
