import { unsupportedTypeForFormat } from '../../errors/conditions/files.ts';
import { defineTask } from '../../executor/pool/task.ts';
import { FormatOptions, type OptionValues } from '../../runtime/format-options.ts';
import { JsonFault, JsonObject } from '../../runtime/json/parse.ts';
import { mergeShapes, objectShape, type Shape, shapeObserver, typeOfShape } from '../../runtime/json/shape.ts';
import { jsonWriter } from '../../runtime/json/write.ts';
import { compareStrings } from '../../runtime/ordering.ts';
import { decodeUtf8 } from '../../runtime/utf8.ts';
import { containsType, type Field, structType, typeName } from '../../types/data-type.ts';
import type { FileFormat, Inspection, Inspector, Part } from '../format.ts';
import { decodeFiles, type TextFile } from '../text/decode.ts';
import { lineEncoder, textSuffix } from '../text/encode.ts';
import { lineSeparator, lineSpans, partsOfSpans } from '../text/spans.ts';
import { type JsonSettings, openJsonReader, RECORDS_PER_CHECKPOINT } from './reader.ts';
import { cutDocument, firstLines, type JsonSpan, readJsonRecords } from './records.ts';
import { recordParser, rowsParser } from './rows.ts';

type Order<Item> = JsonSettings & Readonly<{ items: readonly Item[]; options: OptionValues }>;

const TYPICAL_RECORD_BYTES = 200;

const cutTask = defineTask<Order<TextFile>, JsonSpan[]>(
  import.meta.url,
  'cut',
  ({ items, detect, options: values }, context) => {
    const options = new FormatOptions(values);
    const parser = recordParser(options, detect);
    const hasRecordPerLine = ({ file, start }: TextFile): boolean => {
      const [first = '', second = ''] = firstLines(file, start);
      const json = parser.parse(first);
      if (json instanceof JsonFault || parser.hasRest()) return false;
      // An array of values on each line is a row on each line. The objects of an array are rows in any layout.
      const isRow = Array.isArray(json) && !json.every((item) => item instanceof JsonObject) && /^\s*\[/.test(second);
      return isRow || json instanceof JsonObject;
    };
    return {
      run(index) {
        const source = items[index];
        const ownSeparator = lineSeparator(options) !== undefined;
        const document = options.flag('multiLine') ?? (detect && !ownSeparator && !hasRecordPerLine(source));
        if (document) return cutDocument(source.file, source.start, () => context.checkpoint());
        return lineSpans(source, ownSeparator).map((span) => ({ ...span, document, inArray: false }));
      },
    };
  },
);

type Survey = Readonly<{ shape: Shape; rows: number; faults: number }>;

const surveyTask = defineTask<Order<Part<JsonSpan>>, Survey>(
  import.meta.url,
  'survey',
  ({ items, detect, options: values }, context) => {
    const options = new FormatOptions(values);
    const [parse, observe] = [rowsParser(options, detect), shapeObserver(options)];
    return {
      run(index) {
        const { file, detail } = items[index];
        const shape = objectShape();
        let [records, rows, faults] = [0, 0, 0];
        for (const { bytes, start, end } of readJsonRecords(file, detail, lineSeparator(options))) {
          const parsed = parse(decodeUtf8(bytes, start, end));
          if (parsed instanceof JsonFault) faults++;
          else for (const row of parsed) observe(shape, row);
          rows += parsed instanceof JsonFault ? 1 : parsed.length;
          if (++records % RECORDS_PER_CHECKPOINT === 0) context.checkpoint();
        }
        return { shape, rows, faults };
      },
    };
  },
);

async function inspect(inspector: Inspector): Promise<Inspection<JsonSettings, JsonSpan>> {
  const { options, schema, detect, mode, work } = inspector;
  const order = { detect, options: options.toValues() };
  const files = await decodeFiles(inspector);
  const { morsels: spans } = await work.run(cutTask, { ...order, items: files }, files.length);
  const parts = partsOfSpans(files, spans, TYPICAL_RECORD_BYTES);
  const unreadable = schema?.find((member) =>
    containsType(member.type, (type) => type.kind === 'map' && type.key.kind !== 'string'),
  );
  if (unreadable) throw unsupportedTypeForFormat('json', unreadable.name, typeName(unreadable.type));
  if (schema) return { fields: schema, settings: { detect }, parts };

  const { morsels: surveys } = await work.run(surveyTask, { ...order, items: parts }, parts.length);
  const shape = surveys.reduce<Shape>((merged, survey) => mergeShapes(merged, survey.shape), objectShape());
  const type = typeOfShape(shape, options.flag('dropFieldIfAllNull') ?? false, !detect);
  const fields: Field[] = type?.kind === 'struct' ? [...type.fields] : [];
  // With nothing else to show, the corrupt column lets the reader run, and report the first fault.
  const keepsCorrupt = mode === 'permissive' || fields.length === 0;
  if (
    keepsCorrupt &&
    surveys.some(({ faults }) => faults > 0) &&
    !fields.some((member) => options.isCorruptColumn(member))
  ) {
    fields.push(options.corruptColumn());
    if (!detect) fields.sort((a, b) => compareStrings(a.name, b.name));
  }
  return { fields, settings: { detect }, parts: parts.map((part, i) => ({ ...part, rows: surveys[i].rows })) };
}

export const json: FileFormat<JsonSettings, JsonSpan> = {
  name: 'json',
  extensions: ['json', 'jsonl', 'ndjson'],
  inspect,
  openReader: openJsonReader,
  writer: {
    suffix: textSuffix('json'),
    holds: () => true,
    open: (fields, options, context) => lineEncoder(fields, options, context, jsonWriter(structType(fields), options)),
  },
};
