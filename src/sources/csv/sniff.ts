// Works out a CSV file's dialect from a sample of its first records.
import {
  type Classifier,
  COMMA_SHIFT,
  IS_BOOLEAN,
  IS_DATE,
  IS_NUMBER,
  IS_TIMESTAMP,
} from '../../runtime/csv/candidates.ts';
import { csvDialect, delimiterOption, SPARK_DIALECT } from '../../runtime/csv/dialect.ts';
import { type CsvRecord, readRecords } from '../../runtime/csv/records.ts';
import { type CsvDialect, CsvTokenizer } from '../../runtime/csv/tokenizer.ts';
import type { FormatOptions } from '../../runtime/format-options.ts';

export type Sample = Readonly<{ bytes: Buffer; final: boolean }>;
export type SampleRecords = Readonly<{ dialect: CsvDialect; records: readonly CsvRecord[] }>;

export const SAMPLE_RECORDS = 300;

/** In a tie the earlier wins: a comma is more often a part of the values than the others are. */
const USUAL_DELIMITERS = ['\t', ';', '|', ','];
/** Tried only if no usual one splits the file, and taken only if it splits every line alike. */
const RARE_DELIMITERS = ['\x01', '\x1f', '~', '^', '¦', ':', ' '];
/** For a file of one column. */
const NO_DELIMITER = '\x1d\x1e\x1f';

const [DOUBLE_QUOTE, APOSTROPHE, BACKSLASH, BACKTICK] = Buffer.from('"\'\\`');
export const TYPED = IS_NUMBER | (IS_NUMBER << COMMA_SHIFT) | IS_BOOLEAN | IS_DATE | IS_TIMESTAMP;

type Trial = SampleRecords & Readonly<{ width: number; score: number }>;

export function isFilled(cell: string): boolean {
  return cell.trim() !== '';
}

export function filledCount({ fields }: CsvRecord): number {
  return fields.filter(isFilled).length;
}

/** The commonest number of fields; of two as common, the greater. */
export function usualWidth(records: readonly CsvRecord[]): number {
  const counts = new Map<number, number>();
  for (const { fields } of records) counts.set(fields.length, (counts.get(fields.length) ?? 0) + 1);
  return [...counts].sort(([widthA, a], [widthB, b]) => b - a || widthB - widthA)[0]?.[0] ?? 0;
}

function tryDialect({ bytes, final }: Sample, dialect: CsvDialect): Trial {
  const tokenizer = new CsvTokenizer(dialect);
  const records = readRecords(tokenizer, bytes, final, SAMPLE_RECORDS).filter((record) => filledCount(record) > 0);
  const width = usualWidth(records);
  const alike = records.filter(({ fields }) => fields.length === width).length;
  const faults = tokenizer.strayQuotes + (tokenizer.unclosedQuote >= 0 ? 1 : 0);
  return {
    dialect,
    records,
    width,
    score: alike / (records.length || 1) - faults / (2 * (records.length + faults) || 1),
  };
}

function best(trials: readonly Trial[]): Trial {
  return trials.reduce((chosen, trial) => (trial.score > chosen.score ? trial : chosen));
}

export function sniffDialect(
  sample: Sample,
  options: FormatOptions,
  classify: Classifier,
  hinted: string | undefined,
): SampleRecords {
  const fenced = sample.bytes.toString('latin1', 0, 3) === '```';
  const base = {
    ...SPARK_DIALECT,
    escape: options.byte('quote') ?? DOUBLE_QUOTE,
    multiLine: true,
    comment: fenced ? BACKTICK : -1,
  };
  const attempt = (delimiter: string, changes: Partial<CsvDialect> = {}): Trial =>
    tryDialect(sample, csvDialect(options, { ...base, delimiter, ...changes }));
  const withBestQuoting = (delimiter: string): Trial => {
    const text = sample.bytes.toString('latin1');
    const spaced =
      delimiter !== ' ' && text.includes(`${delimiter} `) ? attempt(delimiter, { trimLeading: true }) : undefined;
    const padding = spaced && isPadded(spaced, text) ? { trimLeading: true } : {};
    const trials = [attempt(delimiter, padding)];
    if (text.includes('\\"')) trials.push(attempt(delimiter, { ...padding, escape: BACKSLASH }));
    if (!text.includes('"') && text.includes(`${delimiter}'`)) {
      const single = attempt(delimiter, { ...padding, quote: APOSTROPHE, escape: APOSTROPHE });
      if (
        single.score === 1 &&
        single.records.filter(({ quoted }) => quoted.includes(true)).length > single.records.length / 2
      )
        trials.unshift(single);
    }
    return best(trials);
  };

  const given = delimiterOption(options) ?? hinted;
  if (given !== undefined) return withBestQuoting(given);
  const present = (delimiters: readonly string[]): Trial[] =>
    delimiters.filter((delimiter) => sample.bytes.includes(delimiter)).map(withBestQuoting);
  const single = attempt(NO_DELIMITER);
  const splitting = present(USUAL_DELIMITERS).filter(
    (trial) => trial.width > 1 && !cutsValues(trial, single, classify),
  );
  if (splitting.length > 0) return best(splitting);
  const rare = present(RARE_DELIMITERS).find(({ width, score, records, dialect }) => {
    const hasNumbers = records.at(-1)?.fields.some((cell) => classify(cell) & TYPED);
    const isProse = dialect.delimiter === ' ' || dialect.delimiter === ':';
    return (
      width > 1 &&
      score === 1 &&
      records.length > 1 &&
      (!isProse || (hasNumbers && !holdsValues(single.records.slice(1), classify)))
    );
  });
  // A header can have separators that its ragged rows lack.
  return rare ?? present(USUAL_DELIMITERS).find(({ records }) => (records[0]?.fields.length ?? 0) > 1) ?? single;
}

/** Whether a space comes before every value that has no quotes, in the last few records. */
function isPadded({ records, dialect }: Trial, text: string): boolean {
  const cells = records
    .slice(-5)
    .flatMap(({ start, end }) =>
      text
        .slice(start, end)
        .replace(/"[^"]*"/g, '')
        .split(dialect.delimiter)
        .slice(1),
    )
    .filter((cell) => cell !== '');
  return cells.length > 0 && cells.every((cell) => cell.startsWith(' '));
}

function holdsValues(records: readonly CsvRecord[], classify: Classifier): boolean {
  return records.length > 0 && records.every(({ fields }) => classify(fields[0]) & TYPED);
}

/** Under a heading of one word, `1,5` is a number and not two. */
function cutsValues({ records }: Trial, single: Trial, classify: Classifier): boolean {
  return records[0].fields.length === 1 && holdsValues(single.records.slice(1), classify);
}
