import type { Block } from '../../emit/block.ts';
import type { Narrow, Value } from '../../emit/value.ts';
import { SECONDS_PER_DAY } from '../../runtime/datetime/timestamp.ts';
import { UTC, type Zone, zoneOf } from '../../runtime/datetime/zone.ts';
import { type DataType, isTimestamp } from '../../types/data-type.ts';
import { dateIn, ifSafe, minus, offsetAt, offsetOfLocal, plus, secondsIn, times } from './emit-time.ts';

/** A cast among DATE and the two timestamps of a value that is not NULL; undefined where it needs the kernel. */
export function emitDatetimeCast(value: Value, to: DataType, timeZone: string, block: Block): Narrow | undefined {
  const from = value.type;
  const zoneFor = ({ kind }: DataType): Zone => (kind === 'timestamp' ? zoneOf(timeZone) : UTC);
  if (isTimestamp(from) && to.kind === 'date') return dateIn(value, zoneFor(from), block);
  if (value.form !== 'narrow' || !isTimestamp(to) || from.kind === to.kind) return undefined;
  if (from.kind === 'date') {
    const midnight = times(value, SECONDS_PER_DAY);
    return ifSafe(times(minus(midnight, offsetOfLocal(midnight, zoneFor(to))), 1e6));
  }
  if (!isTimestamp(from)) return undefined;
  return emitZoneChange(value, zoneFor(to), zoneFor(from), block);
}

/** Takes a time on the wall clock of `from` to the same instant on that of `to`. */
export function emitZoneChange(local: Value, from: Zone, to: Zone, block: Block): Narrow | undefined {
  if (local.form !== 'narrow' || Math.max(-local.min, local.max) > 9e15) return undefined;
  const seconds = secondsIn(local, block);
  const written = offsetOfLocal(seconds, from);
  const offset = { ...written, code: block.constant('offset', written.code) };
  return plus(local, times(minus(offsetAt(minus(seconds, offset), to), offset), 1e6));
}
