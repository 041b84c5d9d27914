import { limitExceeded } from '../../errors/conditions/general.ts';
import { defineTask } from '../../executor/pool/task.ts';
import { csvDialect } from '../../runtime/csv/dialect.ts';
import { readRecords } from '../../runtime/csv/records.ts';
import { type CsvDialect, CsvTokenizer } from '../../runtime/csv/tokenizer.ts';
import { FormatOptions, type OptionValues } from '../../runtime/format-options.ts';
import { readBytes } from '../files/input-file.ts';
import type { Inspector } from '../format.ts';
import type { TextFile } from '../text/decode.ts';
import { readLines } from '../text/spans.ts';
import { findHeader } from './header.ts';
import { SAMPLE_RECORDS, type SampleRecords, sniffDialect, usualWidth } from './sniff.ts';
import { looseClassifier } from './spelling.ts';

/** How one file is laid out. */
export interface Layout {
  readonly dialect: CsvDialect;
  /** The header's cells, as written. */
  readonly header: readonly string[] | undefined;
  readonly width: number;
  /** Where the first row starts. */
  readonly start: number;
  readonly bytesPerRow: number;
  /** How many records above the table were taken for titles. */
  readonly titles: number;
}

type LayoutOrder = Readonly<{
  files: readonly TextFile[];
  options: OptionValues;
  detect: boolean;
  header: boolean | undefined;
}>;

const SAMPLE_BYTES = 1 << 16;
const MAX_SAMPLE_BYTES = 1 << 26;
const ENOUGH_RECORDS = 20;
const MAX_COLUMNS = 50_000;

const layoutTask = defineTask<LayoutOrder, Layout>(import.meta.url, 'layout', ({ files, options, detect, header }) => ({
  run: (index) => readLayout(files[index], new FormatOptions(options), detect, header),
}));

function readLayout(source: TextFile, options: FormatOptions, detect: boolean, headed: boolean | undefined): Layout {
  const { file } = source;
  const skipRows = options.count('skipRows');
  const hint = detect ? /^"?sep=(.)"?(\r\n?|\n)/i.exec(readBytes(file, source.start, 10).toString('latin1')) : null;
  const start = skipLines(source, skipRows ?? (hint ? 1 : 0));
  const classify = looseClassifier(options);

  let parsed: SampleRecords;
  for (let length = SAMPLE_BYTES; ; length *= 32) {
    const sample = { bytes: readBytes(file, start, length), final: start + length >= file.size };
    if (detect) parsed = sniffDialect(sample, options, classify, hint?.[1]);
    else {
      const dialect = csvDialect(options);
      parsed = {
        dialect,
        records: readRecords(new CsvTokenizer(dialect), sample.bytes, sample.final, SAMPLE_RECORDS),
      };
    }
    if (sample.final || parsed.records.length >= ENOUGH_RECORDS) break;
    if (length < MAX_SAMPLE_BYTES) continue;
    if (parsed.records.length === 0) throw limitExceeded(`The length of the first record of ${file.name}`, '64 MB');
    break;
  }

  const found = detect ? findHeader(parsed.records, classify) : { skipped: 0, header: false };
  const hasHeader = headed ?? found.header;
  const titles = skipRows === undefined && hasHeader === found.header ? found.skipped : 0;
  const records = parsed.records.slice(titles);
  const [first, last] = [records[0], records[records.length - 1]];
  const width = Math.max(first?.fields.length ?? 0, detect ? usualWidth(records) : 0);
  if (width > MAX_COLUMNS) throw limitExceeded(`The number of columns of ${file.name}`, MAX_COLUMNS);
  return {
    dialect: parsed.dialect,
    header: hasHeader ? (first?.fields ?? []) : undefined,
    width,
    start: first ? Math.min(file.size, start + (hasHeader ? first.end + 1 : first.start)) : file.size,
    bytesPerRow: first ? (last.end + 1 - first.start) / records.length : 1,
    titles,
  };
}

function skipLines({ file, start }: TextFile, count: number): number {
  if (count === 0) return start;
  let skipped = 0;
  for (const { offset } of readLines(file, { start, end: file.size, aligned: true }))
    if (skipped++ === count) return offset;
  return file.size;
}

/** The largest file decides whether there are headers, since a small one may give too little to go by. */
export async function readLayouts(
  files: readonly TextFile[],
  { options, detect, work, warn }: Inspector,
): Promise<Layout[]> {
  const layoutsOf = async (some: readonly TextFile[], header: boolean | undefined): Promise<Layout[]> =>
    (await work.run(layoutTask, { files: some, options: options.toValues(), detect, header }, some.length)).morsels;
  if (!detect || files.length === 0) return layoutsOf(files, options.flag('header') ?? false);

  const largest = files.reduce((chosen, other) => (other.file.size > chosen.file.size ? other : chosen));
  const [layout] = await layoutsOf([largest], options.flag('header'));
  const layouts = files.length === 1 ? [layout] : await layoutsOf(files, layout.header !== undefined);
  const { name } = largest.file;
  const titled = layouts.findIndex(({ titles }) => titles > 0);
  if (titled >= 0) {
    warn(
      'TITLE_SKIPPED',
      `Lines above the table in ${files[titled].file.name} were taken for a title and left out: ${layouts[titled].titles}. The option skipRows overrides this.`,
    );
  }
  if (!layout.header && options.flag('header') === undefined) {
    warn(
      'NO_HEADER',
      `The first row of ${name} looks like data, so it was not taken for a header. The option header overrides this.`,
    );
  }
  const folded = (heading: string): string => heading.trim().toLowerCase();
  const headings = new Set(layout.header?.map(folded));
  const stranger = layouts.findIndex(
    ({ header }) => header?.length && !header.some((heading) => headings.has(folded(heading))),
  );
  if (stranger >= 0) {
    warn(
      'HEADERS_DIFFER',
      `The first row of ${files[stranger].file.name} was taken for a header, but has no name in common with that of ${name}. If it is data, read that file apart.`,
    );
  }
  return layouts;
}
