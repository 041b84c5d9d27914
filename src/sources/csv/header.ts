// Works out where a CSV file's header and rows start, from a sample of its first records.

import { ANYTHING, type Classifier, IS_NULL } from '../../runtime/csv/candidates.ts';
import type { CsvRecord } from '../../runtime/csv/records.ts';
import { filledCount, isFilled, TYPED, usualWidth } from './sniff.ts';

/** How many records are titles and notes, and whether the next is a header. */
export function findHeader(records: readonly CsvRecord[], classify: Classifier): { skipped: number; header: boolean } {
  const width = usualWidth(records);
  const kindOf = (cell = ''): number => (isFilled(cell) ? classify(cell) : ANYTHING);
  const body = records.slice(Math.floor(records.length / 2)).filter(({ fields }) => fields.length === width);
  const kinds = Array.from({ length: width }, (_, column) =>
    body.reduce((kind, { fields }) => kind & kindOf(fields[column]), ANYTHING),
  );
  const typed = [...kinds.keys()].filter((column) => kinds[column] & TYPED && !(kinds[column] & IS_NULL));
  const used = records.reduce((most, record) => Math.max(most, Math.min(width, filledCount(record))), 0);
  const isFull = (record: CsvRecord): boolean => 2 * filledCount(record) > used;

  const isData = (record: CsvRecord): boolean => {
    const cells = typed.map((column) => record.fields[column] ?? '').filter(isFilled);
    return (
      record.fields.length >= width - 1 &&
      2 * cells.filter((cell) => kindOf(cell) & TYPED).length > cells.length &&
      !isYears(cells)
    );
  };
  let firstRow = records.findIndex(
    (record) => isData(record) && (isFull(record) || (record.fields.length === width && used < 4)),
  );
  if (typed.length === 0 || firstRow < 0) {
    const full = records.findIndex((record) => isFull(record) && (record.fields.length >= width || width > 3));
    return { skipped: Math.max(0, full), header: true };
  }
  // A row with few values is a row all the same, not a title or a header.
  while (firstRow > 0 && records[firstRow - 1].fields.length === width && isData(records[firstRow - 1])) firstRow--;
  const above = records.slice(0, firstRow).map(filledCount);
  const most = Math.max(0, ...above);
  const cells = records[above.indexOf(most)]?.fields ?? [];
  // A spreadsheet fills up a title's line with separators.
  const isTitle = most === 1 && isFilled(cells[0]);
  const header = above.length > 0 && (2 * most >= used || (cells.length === width && !isTitle));
  return { skipped: header ? above.indexOf(most) : firstRow, header };
}

/** A wide table's columns are often named for years. */
function isYears(cells: readonly string[]): boolean {
  return (
    cells.length > 1 &&
    cells.every((cell, i) => /^(19|20)\d\d$/.test(cell) && (i === 0 || Number(cell) > Number(cells[i - 1])))
  );
}
