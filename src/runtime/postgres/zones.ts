import { findZone, formatOffset } from '../datetime/zone.ts';

const POSIX_ZONE = /^(?:[a-z]{3,}|<[\w:+-]+>)?([+-]?)(\d\d?)(?::(\d\d))?(?::(\d\d))?$/i;
const HOURS = /^\s*[+-]?(\d+\.?\d*|\.\d+)$/;

/** PostgreSQL reads `GMT+2` and `+02:00` as POSIX does: two hours west. Gives such a zone as the engine spells it. */
export function fromPosixZone(written: string): string {
  const [, sign, hours, minutes = 0, seconds = 0] = POSIX_ZONE.exec(written) ?? [];
  const size = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  return hours ? formatOffset(sign === '-' ? size : -size) : written;
}

/** As a setting, a plain number is hours east. */
export function fromZoneSetting(written: string): string {
  return HOURS.test(written) ? formatOffset(Math.round(Number(written) * 3600)) : fromPosixZone(written);
}

/** To PostgreSQL the engine's `+02:00` would be west, so an offset is shown as PostgreSQL shows one: `<+02>-02`. */
export function toZoneSetting(id: string): string {
  const offset = /^(UTC|GMT|UT|)[+-]/.test(id) ? findZone(id)?.offsetAt(0) : undefined;
  if (offset === undefined) return id;
  const east = formatOffset(offset).replace(/:00$/, '');
  return `<${east}>${offset < 0 ? '+' : '-'}${east.slice(1)}`;
}
