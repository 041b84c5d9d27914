import type { Row, Rows } from '../api/read-rows.ts';
import { cellText, counted, shortened } from '../format.ts';
import { type Extent, extentOf, isNumeric, type Measure, measureOf } from './measures.ts';

const MAX_CATEGORIES = 100;
/** As many as the style sheet has colours. */
const MAX_SERIES = 8;

export const KINDS = ['Bar', 'Line', 'Scatter'] as const;

/** Positions of columns. `split` is -1 for one series. */
export type Choice = Readonly<{ kind: (typeof KINDS)[number]; x: number; y: number; split: number }>;

export type Point = Readonly<{ x: number; y: number; row: Row }>;
export type Series = Readonly<{ name: string; points: readonly Point[] }>;
export type Axis = Readonly<{ extent: Extent; measure: Omit<Measure, 'place'> }>;
export type Plot = Readonly<{ series: readonly Series[]; x: Axis; y: Axis; note: string }>;

/** A line over time, else bars for names, else two numbers against each other. Undefined without a number. */
export function firstChoice({ schema, rows }: Rows): Choice | undefined {
  const y = schema.findLastIndex(({ type }) => isNumeric(type));
  if (y < 0) return undefined;
  const time = schema.findIndex(({ type }) => measureOf(type) && !isNumeric(type));
  const name = schema.findIndex(({ type }) => !measureOf(type));
  if (time >= 0) return { kind: 'Line', x: time, y, split: name };
  if (name >= 0) return { kind: 'Bar', x: name, y, split: -1 };
  return { kind: rows.length > MAX_CATEGORIES ? 'Scatter' : 'Bar', x: 0, y, split: -1 };
}

export function plotOf({ schema, rows }: Rows, { kind, x, y, split }: Choice): Plot {
  const values = measureOf(schema[y].type) as Measure;
  const continuous = kind === 'Bar' ? undefined : measureOf(schema[x].type);
  const categories = new Categories();
  const { place } = continuous ?? categories;
  const bySeries = new Map<string, Point[]>();
  for (const row of rows) {
    const name = split < 0 ? '' : cellText(row[split]);
    if (!bySeries.has(name) && bySeries.size < MAX_SERIES) bySeries.set(name, []);
    const point = { x: place(row[x]), y: values.place(row[y]), row };
    if (!Number.isNaN(point.x + point.y)) bySeries.get(name)?.push(point);
  }

  const drawn = [...bySeries.values()].flat();
  const series = Array.from(bySeries, ([name, points]) => {
    points.sort((a, b) => a.x - b.x);
    return { name, points: kind === 'Bar' ? summed(points) : points };
  });
  const heights = series.flatMap(({ points }) => points.map((point) => point.y));
  const notes = [
    drawn.length < rows.length && `${counted(rows.length - drawn.length, 'row')} left out`,
    heights.length < drawn.length && 'Bars add up the rows that share an X',
  ];
  return {
    series,
    x: continuous
      ? { extent: padded(extentOf(drawn.map((point) => point.x)), 0.02), measure: continuous }
      : { extent: [-0.5, categories.size - 0.5], measure: categories },
    y: { extent: kind === 'Bar' ? fromZero(extentOf(heights)) : padded(extentOf(heights), 0.06), measure: values },
    note: notes.filter(Boolean).join('. '),
  };
}

/** The points come in order of `x`. */
function summed(points: readonly Point[]): Point[] {
  const sums = new Map<number, Point>();
  for (const point of points) sums.set(point.x, { ...point, y: point.y + (sums.get(point.x)?.y ?? 0) });
  return [...sums.values()];
}

function padded([low, high]: Extent, share: number): Extent {
  if (low > high) return [0, 1];
  const room = (high - low) * share || Math.max(1, Math.abs(high) * 1e-3);
  return [low - room, high + room];
}

function fromZero([low, high]: Extent): Extent {
  return [Math.min(0, low) * 1.06, Math.max(0, high) * 1.06 || (low < 0 ? 0 : 1)];
}

/** Places values at 0, 1, 2… in the order that they come. */
class Categories implements Measure {
  readonly #places = new Map<string, number>();

  get size(): number {
    return this.#places.size;
  }

  readonly place = (value: unknown): number => {
    const text = cellText(value);
    if (!this.#places.has(text) && this.size < MAX_CATEGORIES) this.#places.set(text, this.size);
    return this.#places.get(text) ?? Number.NaN;
  };

  label(place: number): string {
    return shortened([...this.#places.keys()][place], 16);
  }

  ticks(_low: number, _high: number, count: number): number[] {
    return [...this.#places.values()].filter((place) => place % Math.ceil(this.size / count) === 0);
  }
}
