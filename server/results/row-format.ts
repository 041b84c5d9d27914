import type { Format } from '../values/pg-types.ts';

/** How REST spells a cell: losslessly, as `df.show()` does, or as the spark-sql shell does. */
export const VALUE_STYLES = ['json', 'show', 'spark-sql'] as const;
export type ValueStyle = (typeof VALUE_STYLES)[number];

/** The punctuation of COPY's text format, or with `csv` of CSV. */
export type Delimiting = Readonly<{
  delimiter: string;
  nullText: string;
  csv?: Readonly<{ quote: string; escape: string }>;
}>;

/** What a worker needs in order to encode rows: plain data. */
export type RowFormat =
  | Readonly<{ kind: 'dataRow'; formats: readonly Format[] }>
  | Readonly<{ kind: 'copyBinary' }>
  /** `forceQuote` lists the columns that are always quoted. */
  | Readonly<{ kind: 'copyText'; delimiting: Delimiting; forceQuote: readonly string[] }>
  /** `jsonArrays` and `jsonObjects` have a comma before every row, the first one too. */
  | Readonly<{ kind: 'jsonArrays' | 'jsonObjects' | 'ndjson'; values: ValueStyle }>
  | Readonly<{ kind: 'csv'; values: ValueStyle; escapeFormulas: boolean }>;

export type ResultFormat = RowFormat | Readonly<{ kind: 'arrow' }>;
