// One pass over a whole file finds where its records start and what type each column has, so no guess is made.

import { SqlError } from '../../errors/sql-error.ts';
import { defineTask } from '../../executor/pool/task.ts';
import type { Work } from '../../executor/work.ts';
import {
  ANYTHING,
  type Classifier,
  COMMA_SHIFT,
  digitsIn,
  IS_DOUBLE,
  IS_INT,
  IS_NULL,
  IS_NUMBER,
  IS_TIMESTAMP,
  IS_UNAMBIGUOUS,
  ISO_DATE,
  ISO_TIMESTAMP,
  sparkClassifier,
} from '../../runtime/csv/candidates.ts';
import { nullRule } from '../../runtime/csv/records.ts';
import type { CsvDialect } from '../../runtime/csv/tokenizer.ts';
import { isoDateAt, isoTimestampAt } from '../../runtime/datetime/iso-bytes.ts';
import { UTC } from '../../runtime/datetime/zone.ts';
import { datetimePattern } from '../../runtime/datetime-options.ts';
import { FormatOptions, type OptionValues } from '../../runtime/format-options.ts';
import { decodeUtf8 } from '../../runtime/utf8.ts';
import type { InputFile } from '../files/input-file.ts';
import type { Span } from '../text/spans.ts';
import { CsvBatches } from './batches.ts';
import { DigitScanner } from './digits.ts';
import { looseClassifier } from './spelling.ts';

/** What is true of a column's values, leaving aside `outlier`: the one text among them, such as `NA`. */
export type ColumnSurvey = {
  candidates: number;
  digits: number;
  outlier?: Readonly<{ text: string; file: InputFile; offset: number }>;
};

export type SpanToSurvey = Readonly<{ file: InputFile; span: Span; dialect: CsvDialect; width: number }>;

/** `start` and `end` are where the span's records were found to start and end. */
export type Survey = Readonly<{
  start: number;
  end: number;
  rows: number;
  emptyRecords: number;
  columns: ColumnSurvey[];
}>;

type SurveyOrder = Readonly<{ spans: readonly SpanToSurvey[]; options: OptionValues; detect: boolean; infer: boolean }>;

const [POINT, ZERO] = Buffer.from('.0');
const EITHER_NUMBER = IS_NUMBER | (IS_NUMBER << COMMA_SHIFT) | IS_UNAMBIGUOUS;
const EITHER_BIGINT = EITHER_NUMBER & ~(IS_INT | (IS_INT << COMMA_SHIFT));
const SLOW = -1;

export function emptySurvey(): ColumnSurvey {
  return { candidates: ANYTHING, digits: 0 };
}

export function mergeSurveys(a: ColumnSurvey, b: ColumnSurvey): ColumnSurvey {
  const clash = a.outlier && b.outlier && a.outlier.text !== b.outlier.text;
  return {
    candidates: clash ? 0 : a.candidates & b.candidates,
    digits: Math.max(a.digits, b.digits),
    outlier: a.outlier ?? b.outlier,
  };
}

class Surveyor {
  private readonly scanner = new DigitScanner();
  private readonly classify: Classifier;
  private readonly orNull: (text: string, quoted: boolean) => string | null;
  private readonly nullLength: number;
  private readonly patterned: boolean;
  private readonly dateCandidates: number;
  private readonly detect: boolean;

  constructor(options: FormatOptions, detect: boolean) {
    this.detect = detect;
    this.classify = detect ? looseClassifier(options) : sparkClassifier(options);
    this.orNull = nullRule(options);
    this.nullLength = Buffer.byteLength(options.text('nullValue') ?? '');
    this.patterned = (datetimePattern('date', options) ?? datetimePattern('timestamp', options)) !== undefined;
    this.dateCandidates = options.flag('preferDate') === false ? ISO_TIMESTAMP : ISO_DATE;
  }

  observe(batches: CsvBatches, position: number, column: ColumnSurvey, file: InputFile): void {
    const { rows, rowCount } = batches;
    const { bytes, firstFields, starts, ends } = batches.tokens;
    let { candidates } = column;
    for (let row = 0; row < rowCount && candidates !== 0; row++) {
      const field = firstFields[rows[row]] + position;
      if (field >= firstFields[rows[row] + 1] || starts[field] === ends[field]) continue;
      const quick =
        ends[field] - starts[field] === this.nullLength
          ? SLOW
          : this.quickly(bytes, starts[field], ends[field], candidates, column);
      if (quick !== SLOW) {
        candidates &= quick;
        continue;
      }
      const text = this.orNull(decodeUtf8(bytes, starts[field], ends[field]), false);
      if (text === null || text === column.outlier?.text || (this.detect && text.trim() === '')) continue;
      const found = this.classify(text);
      if (found & EITHER_NUMBER) column.digits = Math.max(column.digits, digitsIn(text));
      if (found !== 0 || column.outlier || !this.detect) candidates &= found;
      else column.outlier = { text, file, offset: batches.offsetOf(rows[row]) };
    }
    column.candidates = candidates;
  }

  private quickly(bytes: Buffer, start: number, end: number, candidates: number, column: ColumnSurvey): number {
    if (this.patterned && (candidates & IS_NULL || !(candidates & IS_NUMBER))) return SLOW;
    if (candidates & IS_TIMESTAMP && !(candidates & IS_NULL)) {
      if (!Number.isNaN(isoDateAt(bytes, start, end))) return this.dateCandidates;
      return Number.isNaN(isoTimestampAt(bytes, start, end, UTC)) ? SLOW : ISO_TIMESTAMP;
    }
    const value = this.scanner.scan(bytes, start, end, POINT);
    const { whole, fraction } = this.scanner;
    if (Number.isNaN(value)) return SLOW;
    const leadingZero = whole > 1 && bytes[end - whole - (fraction === 0 ? 0 : fraction + 1)] === ZERO;
    const mayBeThousands = fraction === 3 && candidates & (IS_DOUBLE << COMMA_SHIFT);
    if (leadingZero || mayBeThousands) return SLOW;
    if (fraction > 0) return IS_DOUBLE;
    if (whole > column.digits) column.digits = whole;
    return value >= -(2 ** 31) && value < 2 ** 31 ? EITHER_NUMBER : EITHER_BIGINT;
  }
}

const surveyTask = defineTask<SurveyOrder, Survey | null>(
  import.meta.url,
  'survey',
  ({ spans, options, detect, infer }, context) => {
    const surveyor = new Surveyor(new FormatOptions(options), detect);
    const survey = ({ file, span, dialect, width }: SpanToSurvey): Survey => {
      const batches = new CsvBatches(file, span, dialect, detect);
      const columns = Array.from({ length: infer ? width : 0 }, emptySurvey);
      let rows = 0;
      for (; batches.next(); context.checkpoint()) {
        rows += batches.rowCount;
        for (let position = 0; position < columns.length; position++)
          surveyor.observe(batches, position, columns[position], file);
      }
      return { start: batches.start, end: batches.position, rows, emptyRecords: batches.emptyRecords, columns };
    };
    return {
      run(index) {
        try {
          return survey(spans[index]);
        } catch (thrown) {
          // The fault may come from having started inside a quoted field.
          if (thrown instanceof SqlError && !spans[index].span.aligned) return null;
          throw thrown;
        }
      },
    };
  },
);

/**
 * Each span is first read from its first line break, in case that ends a record. Where the span before it turns out to
 * end elsewhere, the break was inside quotes, and the span is read again from there.
 */
export async function surveySpans(
  spans: readonly SpanToSurvey[],
  order: Omit<SurveyOrder, 'spans'>,
  work: Work,
): Promise<Survey[]> {
  const surveys = (await work.run(surveyTask, { ...order, spans }, spans.length)).morsels;
  for (let index = 0; index < spans.length; index++) {
    const { span } = spans[index];
    const start = span.aligned ? span.start : (surveys[index - 1]?.end ?? span.start);
    if (surveys[index]?.start === start) continue;
    const again = { ...spans[index], span: { start, end: span.end, aligned: true } };
    [surveys[index]] = (await work.run(surveyTask, { ...order, spans: [again] }, 1)).morsels;
  }
  return surveys as Survey[];
}
