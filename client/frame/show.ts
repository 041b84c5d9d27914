// The text of `show`, laid out as Spark lays it out.
import { escapeControls } from '../types/text.ts';

export interface ShowOptions {
  /** How many rows. The default is 20. */
  readonly n?: number;
  /** The widest that a cell may be. The default, `true`, is 20; `false` cuts nothing and aligns to the left. */
  readonly truncate?: boolean | number;
  /** A line for each value instead of a table. */
  readonly vertical?: boolean;
}

type Cells = readonly (readonly string[])[];

const MIN_WIDTH = 3;

/** East Asian characters, which take two places in a terminal. */
const WIDE =
  /[\u1100-\u115F\u2E80-\uA4CF\uAC00-\uD7A3\uF900-\uFAFF\uFE10-\uFE19\uFE30-\uFE6F\uFF00-\uFF60\uFFE0-\uFFE6]/g;

/** `rows` has one more than `n` if there are more. */
export function showText(
  names: readonly string[],
  rows: Cells,
  { n, truncate, vertical }: Required<ShowOptions>,
): string {
  const limit = truncate === true ? 20 : Number(truncate);
  const header = names.map(escapeControls);
  const body = rows.slice(0, n).map((row) => row.map((cell) => cut(escapeControls(cell), limit)));
  const text = vertical ? records(header, body) : table(header, body, limit > 0);
  if (vertical && body.length === 0) return `${text}(0 rows)`;
  return rows.length > n ? `${text}only showing top ${n} ${n === 1 ? 'row' : 'rows'}` : text;
}

function table(header: readonly string[], body: Cells, alignsRight: boolean): string {
  const widths = header.map((name, i) => widest([name, ...body.map((row) => row[i])]));
  const rule = `+${widths.map((width) => '-'.repeat(width)).join('+')}+\n`;
  const line = (row: readonly string[]): string =>
    `|${row.map((cell, i) => pad(cell, widths[i], alignsRight)).join('|')}|\n`;
  return rule + line(header) + rule + body.map(line).join('') + rule;
}

function records(header: readonly string[], body: Cells): string {
  const [nameWidth, valueWidth] = [widest(header), widest(body.flat())];
  const record = (row: readonly string[], number: number): string[] => [
    `${`-RECORD ${number}`.padEnd(nameWidth + valueWidth + 5, '-')}\n`,
    ...row.map((cell, i) => ` ${pad(header[i], nameWidth)} | ${pad(cell, valueWidth)} \n`),
  ];
  return body.flatMap(record).join('');
}

function cut(cell: string, limit: number): string {
  if (limit <= 0 || cell.length <= limit) return cell;
  return limit < 4 ? cell.slice(0, limit) : `${cell.slice(0, limit - 3)}...`;
}

function widthOf(text: string): number {
  return text.length + (text.match(WIDE)?.length ?? 0);
}

function widest(texts: readonly string[]): number {
  return texts.reduce((width, text) => Math.max(width, widthOf(text)), MIN_WIDTH);
}

function pad(text: string, width: number, alignsRight = false): string {
  const spaces = ' '.repeat(width - widthOf(text));
  return alignsRight ? spaces + text : text + spaces;
}
