import { malformedRecord } from '../errors/conditions/formats.ts';
import type { Warning } from '../executor/work.ts';
import type { ParseMode } from '../runtime/format-options.ts';
import { type InputFile, lineAt } from './files/input-file.ts';
import type { Part, Reading } from './format.ts';

/** How many rows were malformed, and the first of them. */
export type MalformedSummary = Readonly<{ count: number; origin: number; file: string; line: number; problem: string }>;

/** Applies the mode to the malformed rows that one worker meets, and counts them. */
export class MalformedRows {
  /** Undefined where the format was worked out and no mode was given: then only what loses nothing is let pass. */
  readonly mode: ParseMode | undefined;
  private count = 0;
  private first: { origin: number; file: InputFile; offset: number; problem: string } | undefined;

  constructor(mode: ParseMode | undefined) {
    this.mode = mode;
  }

  /** Says whether to keep the row that starts at `offset`. Rows must be noted in order. */
  note({ origin, file }: Part, offset: number, problem: string, losesData = true): boolean {
    if (this.mode === 'failfast' || (this.mode === undefined && losesData)) {
      throw malformedRecord.variant('WITHOUT_SUGGESTION', `Line ${lineAt(file, offset)} of ${file.name}`, problem);
    }
    this.count++;
    this.first ??= { origin, file, offset, problem };
    return this.mode !== 'dropmalformed';
  }

  summary(): MalformedSummary | undefined {
    if (!this.first) return undefined;
    const { origin, file, offset, problem } = this.first;
    return { count: this.count, origin, file: file.name, line: lineAt(file, offset), problem };
  }
}

/**
 * The positions of the columns to parse, starting with the wanted ones. The others count too if a fault in them can
 * drop or refuse a row, or would show in the corrupt-record column.
 */
export function columnsToCheck({ fields, wanted, options, malformed: { mode } }: Reading<unknown>): readonly number[] {
  const showsFaults = wanted.some((position) => options.isCorruptColumn(fields[position]));
  const checksAll = showsFaults || mode === 'dropmalformed' || mode === 'failfast';
  return checksAll ? [...new Set([...wanted, ...fields.keys()])] : wanted;
}

export function addSummaries(a: MalformedSummary, b: MalformedSummary): MalformedSummary {
  return { ...((a.origin - b.origin || a.line - b.line) <= 0 ? a : b), count: a.count + b.count };
}

export function malformedWarning(
  { count, file, line, problem }: MalformedSummary,
  mode: ParseMode | undefined,
): Warning {
  const rows = count === 1 ? '1 malformed row was' : `${count} malformed rows were`;
  const fate = mode === 'dropmalformed' ? 'dropped' : 'kept, with NULL for what could not be read';
  return { condition: 'MALFORMED_ROWS', message: `${rows} ${fate}. The first is line ${line} of ${file}: ${problem}.` };
}
