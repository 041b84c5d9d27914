import { unsupportedTypeForFormat } from '../../errors/conditions/files.ts';
import { IS_NULL, typeOfCandidates } from '../../runtime/csv/candidates.ts';
import { csvDialect } from '../../runtime/csv/dialect.ts';
import { csvRowWriter } from '../../runtime/csv/write.ts';
import { type Field, field, isNested, STRING, typeName } from '../../types/data-type.ts';
import type { ColumnFacts, FileFormat, Inspection, Inspector } from '../format.ts';
import { decodeFiles } from '../text/decode.ts';
import { lineEncoder, textSuffix } from '../text/encode.ts';
import { cutIntoSpans } from '../text/spans.ts';
import { matchColumns, warnOfOtherSeparator, warnOfShortHeader } from './column-names.ts';
import { chooseTypes } from './column-types.ts';
import { readLayouts } from './layout.ts';
import { type CsvSettings, type CsvSpan, openCsvReader } from './reader.ts';
import { type ColumnSurvey, emptySurvey, mergeSurveys, surveySpans } from './survey.ts';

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
  if (detect && !schema) warnOfShortHeader(layouts, byFile, fields.length, inspector);
  if (!detect && !schema) warnOfOtherSeparator(names, inspector);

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
