import { failedReadFile, unsupportedTypeForFormat } from '../../errors/conditions/files.ts';
import { IS_NULL, typeOfCandidates } from '../../runtime/csv/candidates.ts';
import { csvDialect } from '../../runtime/csv/dialect.ts';
import { csvRowWriter } from '../../runtime/csv/write.ts';
import { type Field, field, isNested, STRING, typeName } from '../../types/data-type.ts';
import { positionFinder } from '../../types/field-names.ts';
import type { ColumnFacts, FileFormat, Inspection, Inspector } from '../format.ts';
import { decodeFiles, type TextFile } from '../text/decode.ts';
import { lineEncoder, textSuffix } from '../text/encode.ts';
import { cutIntoSpans } from '../text/spans.ts';
import { chooseTypes } from './column-types.ts';
import { columnNames, type Layout, layoutTask } from './layout.ts';
import { type CsvSettings, type CsvSpan, openCsvReader } from './reader.ts';
import { type ColumnSurvey, emptySurvey, mergeSurveys, surveySpans } from './survey.ts';

/** The table's column names, and for each file the place of each column in its records. */
type Columns = Readonly<{
  names: readonly string[];
  byFile: readonly Readonly<{ positions: number[]; width: number }>[];
}>;

/** The largest file decides whether there are headers, since a small one may give too little to go by. */
async function readLayouts(files: readonly TextFile[], { options, detect, work, warn }: Inspector): Promise<Layout[]> {
  const layoutsOf = async (some: readonly TextFile[], header: boolean | undefined): Promise<Layout[]> =>
    (await work.run(layoutTask, { files: some, options: options.toValues(), detect, header }, some.length)).morsels;
  if (!detect || files.length === 0) return layoutsOf(files, options.flag('header') ?? false);

  const largest = files.reduce((chosen, other) => (other.file.size > chosen.file.size ? other : chosen));
  const [layout] = await layoutsOf([largest], options.flag('header'));
  const { name } = largest.file;
  if (layout.titles > 0) {
    warn(
      'TITLE_SKIPPED',
      `Lines above the table in ${name} were taken for a title and left out: ${layout.titles}. The option skipRows overrides this.`,
    );
  }
  if (!layout.header && options.flag('header') === undefined) {
    warn(
      'NO_HEADER',
      `The first row of ${name} looks like data, so it was not taken for a header. The option header overrides this.`,
    );
  }
  return files.length === 1 ? [layout] : layoutsOf(files, layout.header !== undefined);
}

/** Spark matches columns by position. Where the format is worked out, headers match them by name. */
function matchColumns(layouts: readonly Layout[], { files, options, schema, detect }: Inspector): Columns {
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

async function inspect(inspector: Inspector): Promise<Inspection<CsvSettings, CsvSpan>> {
  const { options, schema, detect, work } = inspector;
  const nested = schema?.find(({ type }) => isNested(type));
  if (nested) throw unsupportedTypeForFormat('csv', nested.name, typeName(nested.type));
  const files = await decodeFiles(inspector);
  const layouts = await readLayouts(files, inspector);
  const { names, byFile } = matchColumns(layouts, inspector);

  const spans = files.flatMap(({ file }, origin) =>
    cutIntoSpans(layouts[origin].start, file.size).map((span) => ({
      origin,
      file,
      span,
      dialect: layouts[origin].dialect,
      width: byFile[origin].width,
    })),
  );
  const infers = !schema && (options.flag('inferSchema') ?? detect);
  const order = { options: options.toValues(), detect, infer: infers || detect };
  const surveys = order.infer || csvDialect(options).multiLine ? await surveySpans(spans, order, work) : undefined;
  const surveyed = names.map((_, column) =>
    spans
      .map(({ origin }, i) => surveys?.[i].columns[byFile[origin].positions[column]] ?? emptySurvey())
      .reduce(mergeSurveys, emptySurvey()),
  );
  const emptyRecords = surveys?.reduce((count, survey) => count + survey.emptyRecords, 0);
  if (emptyRecords)
    inspector.warn('EMPTY_ROWS_SKIPPED', `Rows of nothing but separators were left out: ${emptyRecords}.`);

  const typed =
    detect && (infers || schema) ? chooseTypes(names, surveyed, layouts[0]?.dialect.delimiter, inspector) : undefined;
  const inferred = names.map((name, i) =>
    field(name, typed?.[i].type ?? (infers ? typeOfCandidates(surveyed[i].candidates, surveyed[i].digits) : STRING)),
  );
  // A separator at the end of each line makes a last column with no heading and no values.
  const isVacant = (i: number): boolean =>
    detect && names[i] === `_c${i}` && (surveyed[i].candidates & IS_NULL) !== 0 && !surveyed[i].outlier;
  while (inferred.length > 1 && isVacant(inferred.length - 1)) inferred.pop();
  const fields = schema ?? inferred;
  const short = layouts.findIndex(({ header, width }) => header?.length === width - 1);
  if (
    detect &&
    !schema &&
    short >= 0 &&
    byFile[short].positions.slice(0, fields.length).includes(layouts[short].width - 1)
  ) {
    inspector.warn(
      'HEADER_TOO_SHORT',
      `The header of ${files[short].file.name} has one name fewer than its rows have fields, and the names went to the first ones. If each row starts with a label, as R writes it, give a schema.`,
    );
  }

  const facts = infers ? fields.map((member, i) => factsOf(member, surveyed[i])) : undefined;
  const parts = spans.map(({ origin, file, span, dialect }, i) => {
    const { header, bytesPerRow } = layouts[origin];
    const survey = surveys?.[i];
    const namedWidth = header ? header.findLastIndex((name) => name.trim() !== '') + 1 : byFile[origin].width;
    const detail = {
      ...(survey ? { start: survey.start, end: survey.end, aligned: true } : span),
      ...byFile[origin],
      dialect,
      namedWidth,
    };
    return { origin, file, detail, facts, rows: survey?.rows ?? Math.ceil((span.end - span.start) / bytesPerRow) };
  });
  const spellings = detect
    ? fields.map((_, i) => typed?.[i].spelling ?? { decimalComma: false, dayFirst: false })
    : undefined;
  return { fields, settings: { spellings }, parts };
}

/** Knowing that a BIGINT has few digits lets a query over the file use plain numbers. */
function factsOf({ type }: Field, { digits }: ColumnSurvey): ColumnFacts | undefined {
  return type.kind === 'bigint' && digits <= 15 ? { bounds: { min: -(10 ** digits), max: 10 ** digits } } : undefined;
}

export const csv: FileFormat<CsvSettings, CsvSpan> = {
  name: 'csv',
  extensions: ['csv', 'tsv', 'psv', 'tab'],
  inspect,
  openReader: openCsvReader,
  writer: {
    suffix: textSuffix('csv'),
    holds: (type) => !isNested(type),
    open(fields, options, context) {
      const write = csvRowWriter(
        fields.map(({ type }) => type),
        options,
      );
      const header = options.flag('header')
        ? csvRowWriter(
            fields.map(() => STRING),
            options,
          )(fields.map(({ name }) => name))
        : undefined;
      // A blank line would not be read back as a row.
      return lineEncoder(fields, options, context, (row) => write(row) || '""', header);
    },
  },
};
