import {
  type DayTimeIntervalType,
  isAnsiInterval,
  isIntegral,
  type YearMonthIntervalType,
} from '../../types/data-type.ts';
import { UNIT_LENGTH } from '../datetime/interval-units.ts';
import { dateToTimestamp, secondsOf, timestampToDate, toInstant, toLocal } from '../datetime/timestamp.ts';
import { UTC, zoneOf } from '../datetime/zone.ts';
import { doubleToDecimal, toDecimal } from '../numbers/decimal.ts';
import { checkedInteger } from '../numbers/integers.ts';
import { type Caster, type Conversion, failing, overflow, strictly } from './conversion.ts';

export function fromDate({ to, timeZone }: Conversion): Caster {
  if (to.kind !== 'timestamp' && to.kind !== 'timestamp_ntz') return () => null;
  const zone = to.kind === 'timestamp' ? zoneOf(timeZone) : UTC;
  return (days) => dateToTimestamp(days as number, zone);
}

export function fromTimestamp(conversion: Conversion): Caster {
  const { from, to } = conversion;
  const zone = zoneOf(conversion.timeZone);
  if (isIntegral(to)) {
    return failing(conversion, overflow, (micros: bigint) => checkedInteger(BigInt(secondsOf(micros)), to));
  }
  switch (to.kind) {
    case 'date':
      return (micros) => timestampToDate(micros as bigint, from.kind === 'timestamp' ? zone : UTC);
    case 'timestamp':
      return (local) => toInstant(local as bigint, zone);
    case 'timestamp_ntz':
      return (micros) => toLocal(micros as bigint, zone);
    case 'decimal':
      return failing(conversion, overflow, (micros) => doubleToDecimal(Number(micros) / 1e6, to));
    case 'double':
      return (micros) => Number(micros) / 1e6;
    case 'float':
      return (micros) => Math.fround(Number(micros) / 1e6);
    default:
      return Boolean;
  }
}

/** As a number, an interval is its length in its last unit. */
export function fromInterval(from: YearMonthIntervalType | DayTimeIntervalType, conversion: Conversion): Caster {
  const { to } = conversion;
  if (isAnsiInterval(to)) {
    const unit = to.end === 'second' ? 1n : UNIT_LENGTH[to.end];
    if (to.kind === 'yearMonthInterval') return (months) => (months as number) - ((months as number) % Number(unit));
    return (micros) => (micros as bigint) - ((micros as bigint) % unit);
  }
  return failing(strictly(conversion), overflow, (length: number | bigint) => {
    const units = BigInt(length) / UNIT_LENGTH[from.end];
    if (to.kind !== 'decimal') return isIntegral(to) ? checkedInteger(units, to) : null;
    return toDecimal(
      from.end === 'second' ? { unscaled: BigInt(length), scale: 6 } : { unscaled: units, scale: 0 },
      to,
    );
  });
}
