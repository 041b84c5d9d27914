import { dayOf, daysFromCivil, isValidDate, monthOf, yearOf } from './calendar.ts';
import { SECONDS_PER_DAY } from './timestamp.ts';
import type { Zone } from './zone.ts';

const LETTERS = 'uyGMdDHkhKamsS';
const [
  YEAR,
  YEAR_OF_ERA,
  ERA,
  MONTH,
  DAY,
  DAY_OF_YEAR,
  HOUR,
  CLOCK_HOUR,
  CLOCK_HALF_HOUR,
  HALF_HOUR,
  HALF,
  MINUTE,
  SECOND,
  NANO,
] = [...LETTERS].keys();
const MAX_YEAR = 9_999_999;
/** Words count from 1. */
const [BC, PM] = [1, 2];

export function slotOf(letter: string): number {
  return LETTERS.indexOf(letter === 'L' ? 'M' : letter);
}

export function isYearSlot(slot: number): boolean {
  return slot === YEAR || slot === YEAR_OF_ERA;
}

/** The fields that a pattern has read from one text, and the time that they make together. */
export class ParsedFields {
  zone: Zone | undefined;
  private readonly values = new Float64Array(LETTERS.length);
  /** A bit for each slot that has been set. */
  private present = 0;

  clear(): void {
    this.present = 0;
    this.zone = undefined;
  }

  /** Returns the function that undoes later changes. */
  checkpoint(): () => void {
    const { present, zone } = this;
    return () => {
      this.present = present;
      this.zone = zone;
    };
  }

  /** False if the field has another value already. */
  set(slot: number, value: number): boolean {
    if (this.has(slot)) return this.values[slot] === value;
    this.present |= 1 << slot;
    this.values[slot] = value;
    return true;
  }

  fraction(): number {
    return Math.floor(this.get(NANO, 0) / 1000);
  }

  /** NaN if a field is out of range or disagrees with another. Missing fields are those of 1970-01-01 00:00. */
  localSeconds(): number {
    const minute = this.within(MINUTE, 0, 59);
    return this.days() * SECONDS_PER_DAY + this.hour() * 3600 + minute * 60 + this.within(SECOND, 0, 59);
  }

  private days(): number {
    const ofEra = this.has(YEAR_OF_ERA) ? this.within(YEAR_OF_ERA, 1, MAX_YEAR) : 1970;
    const year = this.get(YEAR, this.get(ERA, 0) === BC ? 1 - ofEra : ofEra);
    if (!(Math.abs(year) <= MAX_YEAR)) return NaN;
    if (!this.has(DAY_OF_YEAR)) {
      const month = this.get(MONTH, 1);
      const day = this.get(DAY, 1);
      return isValidDate(year, month, day) ? daysFromCivil(year, month, day) : NaN;
    }
    const days = daysFromCivil(year, 1, 1) + this.values[DAY_OF_YEAR] - 1;
    return yearOf(days) === year && this.set(MONTH, monthOf(days)) && this.set(DAY, dayOf(days)) ? days : NaN;
  }

  private hour(): number {
    if (this.has(CLOCK_HOUR) && !this.set(HOUR, this.within(CLOCK_HOUR, 1, 24) % 24)) return NaN;
    if (this.has(CLOCK_HALF_HOUR) && !this.set(HALF_HOUR, this.within(CLOCK_HALF_HOUR, 1, 12) % 12)) return NaN;
    if (!this.has(HOUR)) return this.within(HALF_HOUR, 0, 11) + (this.get(HALF, 0) === PM ? 12 : 0);
    const hour = this.within(HOUR, 0, 23);
    return this.set(HALF_HOUR, hour % 12) && this.set(HALF, hour < 12 ? 1 : PM) ? hour : NaN;
  }

  private has(slot: number): boolean {
    return (this.present & (1 << slot)) !== 0;
  }

  private get(slot: number, otherwise: number): number {
    return this.has(slot) ? this.values[slot] : otherwise;
  }

  private within(slot: number, min: number, max: number): number {
    const value = this.get(slot, min);
    return value >= min && value <= max ? value : NaN;
  }
}
