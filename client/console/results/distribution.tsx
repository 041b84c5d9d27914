import type { VNode } from 'preact';
import type { Rows } from '../api/read-rows.ts';
import { briefly, cellText, counted, shortened } from '../format.ts';
import { extentOf, type Measure, measureOf } from './measures.ts';

const BARS = 20;

type Bar = Readonly<{ label: string; count: number }>;
type Shape = Readonly<{ bars: readonly Bar[]; caption: string }>;
type Summary = Shape & Readonly<{ nulls: number }>;

/** Columns are summarized as they scroll into view, and once only. */
const summaries = new WeakMap<object, Summary>();

function summaryOf({ schema, rows }: Rows, position: number): Summary {
  const column = schema[position];
  const known = summaries.get(column);
  if (known) return known;
  const values = rows.map((row) => row[position]).filter((value) => value !== null);
  const measure = measureOf(column.type);
  const shape = (measure && histogram(values, measure)) ?? commonest(values);
  const summary = { ...shape, nulls: rows.length - values.length };
  summaries.set(column, summary);
  return summary;
}

function histogram(values: readonly unknown[], { place, label }: Measure): Shape | undefined {
  const places = values.map(place).filter((found) => !Number.isNaN(found));
  const [low, high] = extentOf(places);
  if (!(low < high && Number.isFinite(high - low))) return undefined;
  // A few whole numbers get a bar each; equal widths would leave false gaps between them.
  const few = high - low < 2 * BARS && places.every(Number.isInteger);
  const counts = new Array<number>(few ? high - low + 1 : BARS).fill(0);
  const width = few ? 1 : (high - low) / BARS;
  for (const found of places) counts[Math.min(counts.length - 1, Math.floor((found - low) / width))]++;
  const edge = (i: number): string => label(low + i * width);
  return {
    bars: counts.map((count, i) => ({ label: few ? edge(i) : `${edge(i)} to ${edge(i + 1)}`, count })),
    caption: `${label(low)} to ${label(high)}`,
  };
}

function commonest(values: readonly unknown[]): Shape {
  const counts = new Map<string, number>();
  for (const text of values.map(cellText)) counts.set(text, (counts.get(text) ?? 0) + 1);
  const top = [...counts].sort((a, b) => b[1] - a[1]).slice(0, BARS);
  return {
    bars: top.map(([text, count]) => ({ label: shortened(text, 60), count })),
    caption: `${briefly(counts.size)} distinct`,
  };
}

/** A histogram of numbers and times, or the commonest of other values, and the share of NULLs. */
export function Distribution({ result, position }: Readonly<{ result: Rows; position: number }>): VNode {
  const { bars, caption, nulls } = summaryOf(result, position);
  const most = Math.max(...bars.map(({ count }) => count));
  const share = (100 * nulls) / result.rows.length;
  const shownShare = share < 1 ? '<1' : Math.floor(share);
  return (
    <>
      <div class="distribution">
        {bars.map(({ label, count }, i) => (
          <span
            key={i}
            title={`${label}: ${counted(count, 'row')}`}
            style={{ height: count === 0 ? '0' : `max(2px, ${(100 * count) / most}%)` }}
          />
        ))}
      </div>
      <div class="caption">
        <span title={caption}>{caption}</span>
        {nulls > 0 && <em title={counted(nulls, 'NULL')}>{shownShare}% null</em>}
      </div>
    </>
  );
}
