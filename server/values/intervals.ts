// Clients know one interval type, of months, days and microseconds. All three of ours travel as that.
import { valueOutOfRange } from '../../src/errors/conditions/server.ts';
import { formatFraction } from '../../src/runtime/datetime/text.ts';
import { fitsLong, fractionOf, MICROS_PER_DAY, secondsOf } from '../../src/runtime/datetime/timestamp.ts';
import { type DataType, typeName } from '../../src/types/data-type.ts';
import type { CalendarInterval, Datum } from '../../src/types/datum.ts';

export function fromCalendarInterval(interval: CalendarInterval, type: DataType): Datum {
  if (type.kind === 'calendarInterval') return interval;
  const micros = BigInt(interval.days) * MICROS_PER_DAY + interval.micros;
  if (type.kind === 'yearMonthInterval' && micros === 0n) return interval.months;
  if (type.kind === 'dayTimeInterval' && interval.months === 0 && fitsLong(micros)) return micros;
  throw valueOutOfRange(isoInterval(interval), typeName(type));
}

/** An ISO 8601 duration, with a sign on each part that is negative: `P1Y2M-3DT4H5M6.5S`. */
export function isoInterval({ months, days, micros }: CalendarInterval): string {
  const part = (count: number, unit: string): string => (count === 0 ? '' : `${count}${unit}`);
  const sign = micros < 0n ? -1 : 1;
  const size = micros * BigInt(sign);
  const [seconds, fraction] = [secondsOf(size), formatFraction(fractionOf(size))];
  const date = part(Math.trunc(months / 12), 'Y') + part(months % 12, 'M') + part(days, 'D');
  const time =
    part(sign * Math.floor(seconds / 3600), 'H') +
    part(sign * (Math.floor(seconds / 60) % 60), 'M') +
    (seconds % 60 || fraction ? `${sign < 0 ? '-' : ''}${seconds % 60}${fraction}S` : '');
  return time || !date ? `P${date}T${time || '0S'}` : `P${date}`;
}
