import type { CalendarInterval } from '../../types/datum.ts';
import { type AnsiIntervalType, qualifierOf, UNIT_LENGTH, UNIT_SEPARATOR, unitsOf } from './interval-units.ts';
import { formatFraction, twoDigits } from './text.ts';
import { MICROS_PER_HOUR, MICROS_PER_MINUTE, MICROS_PER_SECOND } from './timestamp.ts';

/** The signed fields of the type, and what is left below its last unit. */
function formatFields(value: bigint, type: AnsiIntervalType): [text: string, rest: number] {
  let text = value < 0n ? '-' : '';
  let rest = value < 0n ? -value : value;
  for (const unit of unitsOf(type)) {
    const count = rest / UNIT_LENGTH[unit];
    rest %= UNIT_LENGTH[unit];
    if (unit !== type.start) text += UNIT_SEPARATOR[unit];
    text += type.kind === 'yearMonthInterval' || unit === 'day' ? count : twoDigits(count);
  }
  return [text, Number(rest)];
}

/** As a cast to string gives it: `INTERVAL '1 02:03' DAY TO MINUTE`. */
export function formatInterval(value: number | bigint, type: AnsiIntervalType): string {
  const [fields, rest] = formatFields(BigInt(value), type);
  return `INTERVAL '${fields}${type.end === 'second' ? formatFraction(rest) : ''}' ${qualifierOf(type)}`;
}

/** As the spark-sql shell prints it: `1-2`, or `1 02:03:00.000000000`. */
export function formatIntervalForShell(value: number | bigint, { kind }: AnsiIntervalType): string {
  if (kind === 'yearMonthInterval') return formatFields(BigInt(value), { kind, start: 'year', end: 'month' })[0];
  const [fields, rest] = formatFields(BigInt(value), { kind, start: 'day', end: 'second' });
  return `${fields}.${String(rest).padStart(6, '0')}000`;
}

/** `1 years 2 days 3.5 seconds`. */
export function formatCalendarInterval({ months, days, micros }: CalendarInterval): string {
  const belowMinute = micros % MICROS_PER_MINUTE;
  const size = belowMinute < 0n ? -belowMinute : belowMinute;
  const seconds = `${belowMinute < 0n ? '-' : ''}${size / MICROS_PER_SECOND}${formatFraction(Number(size) % 1e6)}`;
  const parts = [
    `${Math.trunc(months / 12)} years`,
    `${months % 12} months`,
    `${days} days`,
    `${micros / MICROS_PER_HOUR} hours`,
    `${(micros % MICROS_PER_HOUR) / MICROS_PER_MINUTE} minutes`,
    `${seconds} seconds`,
  ];
  return parts.filter((part) => !part.startsWith('0 ')).join(' ') || '0 seconds';
}
