import { invalidTimeZone } from '../../errors/conditions/datetime.ts';
import { DAYS_PER_ERA, floorMod } from './calendar.ts';

const DAY = 86_400;
export const MAX_OFFSET = 18 * 3600;

/** A time zone. It counts in seconds: an instant's since the epoch, and a local time's since 1970-01-01 00:00. */
export interface Zone {
  readonly id: string;
  /** Set when the offset never changes. */
  readonly fixedOffset: number | undefined;
  /** How far the wall clock is ahead of UTC at an instant. */
  offsetAt(instant: number): number;
  /**
   * The offset to subtract from a local time. A skipped time moves on by the length of the gap. A repeated time is
   * its first occurrence, unless `preferred` is the offset of its second.
   */
  offsetOfLocal(local: number, preferred?: number): number;
}

class FixedZone implements Zone {
  readonly id: string;
  readonly fixedOffset: number;

  constructor(id: string, offset: number) {
    this.id = id;
    this.fixedOffset = offset;
  }

  offsetAt(): number {
    return this.fixedOffset;
  }

  offsetOfLocal(): number {
    return this.fixedOffset;
  }
}

/** No zone changed before 1800, and from 2100 on the rules repeat with the calendar. */
const FIRST_INSTANT = Date.UTC(1800, 0) / 1000;
const CYCLE_START = Date.UTC(2100, 0) / 1000;
const CYCLE = DAYS_PER_ERA * DAY;
/** About three days: no zone has changed twice within that. */
const SPAN = 2 ** 18;
/** Makes every offset positive, so that 0 can mean a span that has not been looked up. */
const BIAS = DAY;

type Transition = Readonly<{ at: number; before: number; after: number }>;

/** Asks `Intl`, which is slow, about each span of time once. */
class RegionZone implements Zone {
  readonly id: string;
  readonly fixedOffset = undefined;
  private readonly format: Intl.DateTimeFormat;
  /** Each span's biased offset, or the complement of its index in `transitions`. */
  private readonly spans = new Int32Array(Math.ceil((CYCLE_START + CYCLE - FIRST_INSTANT) / SPAN));
  private readonly transitions: Transition[] = [];

  constructor(id: string, format: Intl.DateTimeFormat) {
    this.id = id;
    this.format = format;
  }

  offsetAt(instant: number): number {
    let time = Math.max(instant, FIRST_INSTANT);
    if (time >= CYCLE_START + CYCLE) time = CYCLE_START + floorMod(time - CYCLE_START, CYCLE);
    const span = ((time - FIRST_INSTANT) / SPAN) | 0;
    const entry = this.spans[span] || this.load(span);
    if (entry > 0) return entry - BIAS;
    const { at, before, after } = this.transitions[~entry];
    return time < at ? before : after;
  }

  offsetOfLocal(local: number, preferred?: number): number {
    const before = this.offsetAt(local - DAY);
    const after = this.offsetAt(local + DAY);
    if (before === after || this.offsetAt(local - after) !== after) return before;
    return preferred !== after && this.offsetAt(local - before) === before ? before : after;
  }

  private load(span: number): number {
    let low = FIRST_INSTANT + span * SPAN;
    let high = low + SPAN;
    const before = this.spans[span - 1] > 0 ? this.spans[span - 1] - BIAS : this.ask(low);
    const after = this.spans[span + 1] > 0 ? this.spans[span + 1] - BIAS : this.ask(high);
    while (before !== after && high - low > 1) {
      const middle = (low + high) / 2;
      if (this.ask(middle) === before) low = middle;
      else high = middle;
    }
    this.spans[span] = before === after ? before + BIAS : -this.transitions.push({ at: high, before, after });
    return this.spans[span];
  }

  private ask(instant: number): number {
    const text = this.format.format(instant * 1000);
    return parseOffset(text.slice(text.indexOf('GMT') + 3)) ?? 0;
  }
}

/** Java's three-letter ids. */
const SHORT_IDS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    ACT: 'Australia/Darwin',
    AET: 'Australia/Sydney',
    AGT: 'America/Argentina/Buenos_Aires',
    ART: 'Africa/Cairo',
    AST: 'America/Anchorage',
    BET: 'America/Sao_Paulo',
    BST: 'Asia/Dhaka',
    CAT: 'Africa/Harare',
    CNT: 'America/St_Johns',
    CST: 'America/Chicago',
    CTT: 'Asia/Shanghai',
    EAT: 'Africa/Addis_Ababa',
    ECT: 'Europe/Paris',
    EST: '-05:00',
    HST: '-10:00',
    IET: 'America/Indiana/Indianapolis',
    IST: 'Asia/Kolkata',
    JST: 'Asia/Tokyo',
    MIT: 'Pacific/Apia',
    MST: '-07:00',
    NET: 'Asia/Yerevan',
    NST: 'Pacific/Auckland',
    PLT: 'Asia/Karachi',
    PNT: 'America/Phoenix',
    PRT: 'America/Puerto_Rico',
    PST: 'America/Los_Angeles',
    SST: 'Pacific/Guadalcanal',
    VST: 'Asia/Ho_Chi_Minh',
  }),
);

export const UTC: Zone = new FixedZone('UTC', 0);

const MAX_CACHED_IDS = 4096;
const zonesById = new Map<string, Zone | null>([['UTC', UTC]]);

/** Takes a region, one of Java's short ids, `Z`, or an offset that may follow `UTC`, `GMT` or `UT`. */
export function findZone(id: string): Zone | undefined {
  let zone = zonesById.get(id);
  if (zone === undefined) {
    if (zonesById.size === MAX_CACHED_IDS) zonesById.clear();
    zone = createZone(SHORT_IDS.get(id) ?? id);
    zonesById.set(id, zone);
  }
  return zone ?? undefined;
}

export function zoneOf(id: string): Zone {
  const zone = findZone(id);
  if (!zone) throw invalidTimeZone(id);
  return zone;
}

function createZone(id: string): Zone | null {
  if (id === 'Z' || /^(Etc\/)?(UTC|GMT|UT)$/.test(id)) return new FixedZone(id, 0);
  const [, prefix, written] = /^(UTC|GMT|UT|)([+-].*)$/.exec(id) ?? [];
  if (written === undefined) return createRegion(id);
  const offset = parseOffset(written);
  if (offset === undefined) return null;
  return new FixedZone(offset === 0 ? prefix || 'Z' : prefix + formatOffset(offset), offset);
}

function createRegion(id: string): Zone | null {
  // Intl ignores case and Java does not.
  if (!/^[A-Z][\w+/-]{1,40}$/.test(id)) return null;
  try {
    const format = new Intl.DateTimeFormat('en-US', { timeZone: id, timeZoneName: 'longOffset', year: 'numeric' });
    const known = format.resolvedOptions().timeZone;
    return known !== id && known.toLowerCase() === id.toLowerCase() ? null : new RegionZone(id, format);
  } catch {
    return null;
  }
}

/** Reads `+h`, `+hh`, `+h:m`, `+hh:mm`, `+hhmm`, `+hh:mm:ss` and `+hhmmss` as seconds. */
function parseOffset(text: string): number | undefined {
  const match = /^([+-])(\d\d?)(?::(\d$|\d\d)(?::(\d\d))?)?$/.exec(text) ?? /^([+-])(\d\d)(\d\d)(\d\d)?$/.exec(text);
  if (!match) return undefined;
  const [hours, minutes, seconds] = match.slice(2).map((digits) => Number(digits ?? 0));
  const offset = hours * 3600 + minutes * 60 + seconds;
  if (minutes > 59 || seconds > 59 || offset > MAX_OFFSET) return undefined;
  return match[1] === '-' ? 0 - offset : offset;
}

/** `+hh:mm`, with `:ss` where there are any. */
export function formatOffset(offset: number): string {
  const size = Math.abs(offset);
  const parts = [Math.floor(size / 3600), Math.floor(size / 60) % 60, ...(size % 60 ? [size % 60] : [])];
  return (offset < 0 ? '-' : '+') + parts.map((part) => String(part).padStart(2, '0')).join(':');
}
