// Names a table's columns from the headers of its files, and finds each column in each file.

import { failedReadFile } from '../../errors/conditions/files.ts';
import { delimiterOption } from '../../runtime/csv/dialect.ts';
import { positionFinder } from '../../types/field-names.ts';
import type { Inspector } from '../format.ts';
import type { Layout } from './layout.ts';

/** The table's column names, and for each file the place of each column in its records. */
type MatchedColumns = Readonly<{
  names: readonly string[];
  byFile: readonly Readonly<{ positions: number[]; width: number }>[];
}>;

/** Spark matches columns by position. Where the format is worked out, headers match them by name. */
export function matchColumns(
  layouts: readonly Layout[],
  { files, options, schema, detect }: Inspector,
): MatchedColumns {
  const namesByFile = layouts.map((layout) => columnNames(layout, detect));
  const finders = namesByFile.map((names) => positionFinder(names.map((name) => ({ name }))));
  const union = new Map<string, string>();
  for (const name of (detect ? namesByFile : namesByFile.filter(({ length }) => length > 0).slice(0, 1)).flat()) {
    if (!union.has(name.toLowerCase())) union.set(name.toLowerCase(), name);
  }
  const names = schema?.map(({ name }) => name) ?? [...union.values()];
  const isStored = (position: number): boolean => !schema || !options.isCorruptColumn(schema[position]);
  const stored = [...names.keys()].filter(isStored);
  const inOrder = names.map(() => -1);
  for (const [place, position] of stored.entries()) inOrder[position] = place;

  const byFile = layouts.map(({ header, width }, origin) => {
    const byName = names.map(finders[origin]);
    if (detect && (!schema || stored.every((position) => byName[position] >= 0))) return { positions: byName, width };
    const misnamed =
      header?.length && options.flag('enforceSchema') === false
        ? stored.find((position) => byName[position] !== inOrder[position])
        : undefined;
    if (misnamed !== undefined) {
      throw failedReadFile(
        files[origin].name,
        `its header does not have ${names[misnamed]} as column ${inOrder[misnamed] + 1}`,
      );
    }
    return { positions: inOrder, width: stored.length };
  });
  return { names, byFile };
}

/** R writes no name above its row labels. A last field that is always empty is not among the `columns`. */
export function warnOfShortHeader(
  layouts: readonly Layout[],
  byFile: MatchedColumns['byFile'],
  columns: number,
  { files, warn }: Inspector,
): void {
  const short = layouts.findIndex(({ header, width }) => header?.length === width - 1);
  if (short < 0 || !byFile[short].positions.slice(0, columns).includes(layouts[short].width - 1)) return;
  warn(
    'HEADER_TOO_SHORT',
    `The header of ${files[short].name} has one name fewer than its rows have fields, and the names went to the first ones. If each row starts with a label, as R writes it, give a schema.`,
  );
}

/** As in Spark, an empty name becomes `_c` and the position, and a repeated one gets the position added. */
function columnNames({ header = [], width }: Layout, trim: boolean): string[] {
  const written = Array.from(
    { length: width },
    (_, position) => (trim ? header[position]?.trim() : header[position]) ?? '',
  );
  const counts = new Map<string, number>();
  for (const name of written) counts.set(name.toLowerCase(), (counts.get(name.toLowerCase()) ?? 0) + 1);
  return written.map((name, position) => {
    if (name !== '' && counts.get(name.toLowerCase()) === 1) return name;
    let unique = `${name || '_c'}${position}`;
    while (counts.has(unique.toLowerCase())) unique += '_';
    counts.set(unique.toLowerCase(), 1);
    return unique;
  });
}

/** Spark's reader splits at commas only, and makes one column of any other table. */
export function warnOfOtherSeparator(names: readonly string[], { files, options, warn }: Inspector): void {
  const separator = names.length === 1 && delimiterOption(options) === undefined && /[;\t|]/.exec(names[0])?.[0];
  if (!separator) return;
  warn(
    'SINGLE_COLUMN',
    `${files[0].name} was read as one column, though its header holds ${JSON.stringify(separator)}. Set the option sep, or detect.`,
  );
}
