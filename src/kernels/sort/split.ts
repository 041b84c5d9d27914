import type { Digits } from './digits.ts';

const SAMPLE_ROWS = 1024;
const BLOCK_ROWS = 4096;

/**
 * Splits rows into `parts` ranges of their first digit, which threads can then sort apart. This fills in part number
 * `part` of `order`, in input order, and returns where it lies. Every thread picks the same ranges.
 */
export function fillPart(digits: Digits, order: Int32Array, part: number, parts: number): [start: number, end: number] {
  const [rows, words] = [new Int32Array(BLOCK_ROWS), new Int32Array(BLOCK_ROWS)];
  for (let i = 0; i < SAMPLE_ROWS; i++) rows[i] = Math.floor((i * order.length) / SAMPLE_ROWS);
  digits.load(0, rows, 0, SAMPLE_ROWS, words);
  const sample = words.slice(0, SAMPLE_ROWS).sort();
  const splitter = (index: number): number => sample[Math.floor((index * SAMPLE_ROWS) / parts)];
  const low = part === 0 ? -Infinity : splitter(part);
  const high = part === parts - 1 ? Infinity : splitter(part + 1);

  const forEachBlock = (visit: (length: number) => void): void => {
    for (let first = 0; first < order.length; first += BLOCK_ROWS) {
      const length = Math.min(BLOCK_ROWS, order.length - first);
      for (let i = 0; i < length; i++) rows[i] = first + i;
      digits.load(0, rows, 0, length, words);
      visit(length);
    }
  };
  let start = 0;
  if (part > 0) {
    forEachBlock((length) => {
      start += countBelow(words, length, low);
    });
  }
  let end = start;
  forEachBlock((length) => {
    const kept = keepWithin(words, rows, length, low, high);
    order.set(rows.subarray(0, kept), end);
    end += kept;
  });
  return [start, end];
}

function countBelow(words: Int32Array, length: number, limit: number): number {
  let count = 0;
  for (let i = 0; i < length; i++) count += +(words[i] < limit);
  return count;
}

function keepWithin(words: Int32Array, rows: Int32Array, length: number, low: number, high: number): number {
  let kept = 0;
  for (let i = 0; i < length; i++) {
    rows[kept] = rows[i];
    kept += +(words[i] >= low) & +(words[i] < high);
  }
  return kept;
}
