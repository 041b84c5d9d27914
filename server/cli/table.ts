import { isNumeric } from '../../src/types/data-type.ts';
import type { ResultStream } from '../results/result-stream.ts';
import { displayWidth, printable } from './terminal.ts';

/** The first `maxRows` rows in a frame, with the cells that `df.show()` prints. */
export async function formatTable(stream: ResultStream, timeZone: string, maxRows: number): Promise<string> {
  const fields = stream.result.fields ?? [];
  const rows: string[][] = [];
  for await (const part of stream.encode({ kind: 'jsonArrays', values: 'show' }, timeZone, maxRows)) {
    for (const row of JSON.parse(`[${Buffer.from(part).toString('utf8', 1)}]`)) rows.push(row.map(printable));
  }
  const more = (await stream.take(1)) !== undefined;
  const names = fields.map(({ name }) => printable(name));
  const widths = names.map((name, i) =>
    rows.reduce((width, row) => Math.max(width, displayWidth(row[i])), displayWidth(name)),
  );
  const pad = (cell: string, i: number): string => {
    const space = ' '.repeat(widths[i] - displayWidth(cell));
    return isNumeric(fields[i].type) ? space + cell : cell + space;
  };
  const line = (cells: readonly string[]): string => `| ${cells.map(pad).join(' | ')} |\n`;
  const rule = `+${widths.map((width) => '-'.repeat(width + 2)).join('+')}+\n`;
  const note = more ? `Only the first ${maxRows} rows are shown. Raise --max-rows, or choose another --format.\n` : '';
  return rule + line(names) + rule + rows.map(line).join('') + rule + note;
}
