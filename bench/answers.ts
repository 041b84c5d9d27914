import type { Row } from './peers/peer.ts';

const NUMBER = /^-?\d+(\.\d+)?(e[-+]?\d+)?$/i;
const RELATIVE_TOLERANCE = 1e-9;

/**
 * How an answer differs from the expected one, or undefined if it does not. Rows that tie in an ORDER BY may come in
 * any order, so rows that do not match in place are matched with any other.
 */
export function difference(expected: readonly Row[], actual: readonly Row[]): string | undefined {
  if (expected.length !== actual.length) return `${actual.length} rows instead of ${expected.length}`;
  const misplaced = expected.flatMap((row, i) => (sameRow(row, actual[i]) ? [] : [i]));
  const spare = misplaced.map((i) => actual[i]);
  for (const i of misplaced) {
    const match = spare.findIndex((row) => sameRow(expected[i], row));
    if (match < 0) return `row ${i + 1} is ${JSON.stringify(actual[i])} instead of ${JSON.stringify(expected[i])}`;
    spare.splice(match, 1);
  }
  return undefined;
}

function sameRow(a: Row, b: Row): boolean {
  return a.length === b.length && a.every((cell, i) => sameCell(cell, b[i]));
}

/** Spark rounds a decimal average or quotient to its scale, where DuckDB gives a double. */
function sameCell(expected: string | null, actual: string | null): boolean {
  if (expected === actual) return true;
  if (expected === null || actual === null || !NUMBER.test(expected) || !NUMBER.test(actual)) return false;
  const places = /\.(\d+)$/.exec(actual)?.[1].length ?? 0;
  if (!/[.e]/i.test(expected + actual)) return false;
  const rounding = places >= 6 ? 10 ** -places : 0;
  return Math.abs(Number(expected) - Number(actual)) <= rounding + Math.abs(Number(expected)) * RELATIVE_TOLERANCE;
}
