import { briefly } from '../format.ts';

const DAY_MS = 86_400_000;

/** How the values of a type lie along an axis. */
export interface Measure {
  /** NaN for what has no place there, such as NULL. */
  place(value: unknown): number;
  label(place: number): string;
  /** Round places from `low` to `high`. */
  ticks(low: number, high: number, count: number): number[];
}

export type Extent = readonly [low: number, high: number];

/** Multiples of `unit` times 1, 2 or 5 times a power of ten. */
function roundTicks(low: number, high: number, count: number, unit = 0): number[] {
  const rough = (high - low) / count / (unit || 1);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(unit, power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10) * (unit || 1));
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

const NUMBERS: Measure = {
  place: (value) => (value !== null && Number.isFinite(Number(value)) ? Number(value) : Number.NaN),
  label: briefly,
  ticks: roundTicks,
};

/** Starts of months where there are enough of them, and otherwise whole days, hours, minutes or seconds. */
function timeTicks(low: number, high: number, count: number, finest: number): number[] {
  const rough = (high - low) / count;
  if (rough < 15 * DAY_MS) {
    const unit = [DAY_MS, 3_600_000, 60_000, 1000].find((size) => size <= rough) ?? 1000;
    return roundTicks(low, high, count, Math.max(unit, finest));
  }
  const wanted = rough / (30.5 * DAY_MS);
  const months = [1, 2, 3, 6].find((size) => size >= wanted) ?? 12 * Math.ceil(wanted / 12);
  const year = new Date(low).getUTCFullYear();
  const starts = Array.from({ length: count + 13 }, (_, i) => new Date(0).setUTCFullYear(year, i * months));
  return starts.filter((start) => start >= low && start <= high);
}

function times(finest: number): Measure {
  return {
    place: (value) => Date.parse(/T[^Z]*$/.test(String(value)) ? `${value}Z` : String(value)),
    label: (place) => (new Date(place).toJSON() ?? '').replace(/(T00:00)?(:00)?\.\d+Z$/, '').replace('T', ' '),
    ticks: (low, high, count) => timeTicks(low, high, count, finest),
  };
}

const [DATES, TIMESTAMPS] = [times(DAY_MS), times(1000)];

export function isNumeric(type: string): boolean {
  return /^(tinyint|smallint|int|bigint|float|double|decimal\(.*)$/.test(type);
}

export function measureOf(type: string): Measure | undefined {
  if (isNumeric(type)) return NUMBERS;
  if (type === 'date') return DATES;
  return type.startsWith('timestamp') ? TIMESTAMPS : undefined;
}

/** Leaves out NaN. With nothing else, `low` is above `high`. */
export function extentOf(places: Iterable<number>): Extent {
  let [low, high] = [Infinity, -Infinity];
  for (const place of places) {
    if (place < low) low = place;
    if (place > high) high = place;
  }
  return [low, high];
}
