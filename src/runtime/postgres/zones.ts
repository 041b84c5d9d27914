import { formatOffset } from '../datetime/zone.ts';

/** PostgreSQL reads `GMT+2` and `+02:00` as POSIX does: two hours west. Gives such a zone as the engine spells it. */
export function fromPosixZone(written: string): string {
  const [, sign, hours, minutes = 0] = /^(?:[a-z]{3,})?([+-]?)(\d\d?)(?::(\d\d))?$/i.exec(written) ?? [];
  return hours ? formatOffset((sign === '-' ? 60 : -60) * (Number(hours) * 60 + Number(minutes))) : written;
}

/** As a setting, a plain number is hours east. */
export function fromZoneSetting(written: string): string {
  return /^[+-]?\d+(\.\d+)?$/.test(written) ? formatOffset(Math.round(Number(written) * 3600)) : fromPosixZone(written);
}
