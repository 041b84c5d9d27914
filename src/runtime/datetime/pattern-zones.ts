// The zone fields of date patterns: ids (V), names (z) and offsets (O, X, x, Z).
import type { PatternField } from './pattern.ts';
import { findZone, formatOffset, UTC, type Zone } from './zone.ts';

export function formatZoneField(field: PatternField, zone: Zone, offset: number): string {
  const { letter, count } = field;
  if (letter === 'V') return zone.id;
  if (letter === 'z') return zoneName(zone, offset, count === 4);
  const full = formatOffset(offset);
  if (isLocalized(field)) return offset === 0 ? 'GMT' : `GMT${count === 4 ? full : full.replace(/(?<=^.)0|:00$/g, '')}`;
  if (offset === 0 && takesZulu(field)) return 'Z';
  const style = offsetStyle(field);
  const cut = style >= 4 ? full : full.slice(0, 6);
  return style === 3 || style === 5 ? cut : (style === 1 ? cut.replace(':00', '') : cut).replaceAll(':', '');
}

function isLocalized({ letter, count }: PatternField): boolean {
  return letter === 'O' || (letter === 'Z' && count === 4);
}

function takesZulu({ letter, count }: PatternField): boolean {
  return letter === 'X' || (letter === 'Z' && count === 5);
}

/** The number of X's that write the same digits. */
function offsetStyle({ letter, count }: PatternField): number {
  return letter === 'Z' && count < 4 ? 2 : count;
}

/** The name that the zone has today at that offset, or else its standard name. */
function zoneName(zone: Zone, offset: number, long: boolean): string {
  if (zone.fixedOffset !== undefined) return long && zone.id === 'UTC' ? 'Coordinated Universal Time' : zone.id;
  const seasons = [Date.UTC(2024, 0), Date.UTC(2024, 6)].map((ms) => ({ ms, offset: zone.offsetAt(ms / 1000) }));
  const season = seasons.find((found) => found.offset === offset) ?? seasons.sort((a, b) => a.offset - b.offset)[0];
  const parts = new Intl.DateTimeFormat('en-US', { timeZone: zone.id, timeZoneName: 'long' }).formatToParts(season.ms);
  const name = parts.find(({ type }) => type === 'timeZoneName')?.value ?? zone.id;
  if (long || !name.includes(' ')) return name;
  return name.replace('European Standard', 'European').replace(/[^A-Z]/g, '');
}

/** The zone names that can be read. As in Java, a name stands for its region, whatever the season. */
const NAMED_REGIONS: readonly (readonly [RegExp, string])[] = [
  [/^(P[SD]T|Pacific (Standard|Daylight) Time)/i, 'America/Los_Angeles'],
  [/^(M[SD]T|Mountain (Standard|Daylight) Time)/i, 'America/Denver'],
  [/^(C[SD]T|Central (Standard|Daylight) Time)/i, 'America/Chicago'],
  [/^(E[SD]T|Eastern (Standard|Daylight) Time)/i, 'America/New_York'],
  [/^(CES?T|Central European (Standard|Summer) Time)/i, 'Europe/Paris'],
  [/^(EES?T|Eastern European (Standard|Summer) Time)/i, 'Europe/Bucharest'],
  [/^(BST|British Summer Time)/i, 'Europe/London'],
  [/^(Coordinated Universal|Greenwich Mean) Time/i, 'UTC'],
];

const OFFSET_SHAPES = [
  /^[+-]\d\d(\d\d)?/,
  /^[+-]\d{4}/,
  /^[+-]\d\d:\d\d/,
  /^[+-]\d{4}(\d\d)?/,
  /^[+-]\d\d:\d\d(:\d\d)?/,
];
const ZONE_ID = /^(?:(?:UTC|GMT|UT)?[+-]\d\d:\d\d(?::\d\d)?|[A-Za-z]+(?:\/[\w+-]+)*)/;

export type ZoneMatch = Readonly<{ zone: Zone; length: number }>;

/** Reads the field from the start of `text`. */
export function readZoneField(field: PatternField, text: string): ZoneMatch | undefined {
  if (takesZulu(field) && /^z/i.test(text)) return { zone: UTC, length: 1 };
  for (const [name, region] of field.letter === 'z' ? NAMED_REGIONS : []) {
    const length = name.exec(text)?.[0].length;
    if (length) return matchOf(region, length);
  }
  const id = shapeOf(field).exec(text)?.[0];
  return id === undefined ? undefined : matchOf(id, id.length);
}

function shapeOf(field: PatternField): RegExp {
  if (field.letter === 'V' || field.letter === 'z') return ZONE_ID;
  if (!isLocalized(field)) return OFFSET_SHAPES[offsetStyle(field) - 1];
  return field.count === 4 ? /^GMT([+-]\d\d:\d\d(:\d\d)?)?/ : /^GMT([+-]\d\d?(:\d\d){0,2})?/;
}

function matchOf(id: string, length: number): ZoneMatch | undefined {
  const zone = findZone(id);
  return zone && { zone, length };
}
