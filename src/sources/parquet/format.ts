import { type BytesVector, CHUNK_ROWS, type Vector } from '../../storage/vector.ts';
import { positionFinder } from '../../types/field-names.ts';
import { ArrayDecoder } from '../columnar/array-decoder.ts';
import { loadCodec } from '../columnar/codecs.ts';
import { columnMakers, storedAlike } from '../columnar/conform.ts';
import { tableFields } from '../columnar/merge-schemas.ts';
import { readInto, reading } from '../files/input-file.ts';
import type { FileFormat, Inspection, Inspector, PartDecoder, Reading } from '../format.ts';
import { assemble, LeafCursor, leavesOf } from './assemble.ts';
import { entryCoder, shareDictionaries } from './dictionaries.ts';
import { footerTask, MAGIC, type RowGroup } from './footer.ts';
import { loadDecoders } from './library.ts';
import { decodePages } from './pages.ts';
import type { Leaf } from './schema.ts';
import { parquetWriter } from './writer.ts';

type Settings = Readonly<{ codecs: readonly string[] }>;

/** An old version of parquet-mr left the dictionary's page header out of a column's size. */
const HEADER_SLACK = 100;

async function inspect(inspector: Inspector): Promise<Inspection<Settings, RowGroup>> {
  const { files, options, work } = inspector;
  const binaryAsString = options.flag('binaryAsString') ?? false;
  const { morsels: footers } = await work.run(footerTask, { files, binaryAsString }, files.length);
  const fields = tableFields(
    inspector,
    footers.map(({ schema }) => schema.fields),
  );
  const julian = files[footers.findIndex((footer) => footer.julian)];
  if (julian) {
    const effect = 'its dates before 1582 and timestamps before 1900 are read shifted';
    inspector.warn('JULIAN_CALENDAR', `${julian.name} uses Spark's legacy calendar, so ${effect}.`);
  }

  const parts = footers.flatMap(({ schema, groups }, origin) => {
    const find = positionFinder(schema.fields);
    const positions = fields.map(({ name, type }) => {
      const position = find(name);
      return position >= 0 && storedAlike(schema.fields[position].type, type) ? position : -1;
    });
    return groups.map(({ rows, chunks, facts }) => ({
      origin,
      file: files[origin],
      rows,
      detail: { schema, chunks },
      facts: positions.map((position) => facts[position]),
    }));
  });
  return { fields, settings: { codecs: [...new Set(parts.flatMap(({ detail }) => detail.chunks.codecs))] }, parts };
}

async function openReader({
  settings,
  fields,
  wanted,
  dictionaries,
  scratch,
  context,
}: Reading<Settings>): Promise<PartDecoder<RowGroup>> {
  const tools = { library: await loadDecoders(), arrays: new ArrayDecoder(context.arena, scratch) };
  const codecs = await Promise.all(settings.codecs.map(loadCodec));
  const wantedFields = wanted.map((position) => fields[position]);
  const coders = dictionaries.map((dictionary) => dictionary && entryCoder(dictionary));

  return function* ({ file, rows, detail: { schema, chunks } }, allocator) {
    const decodeLeaf = (leaf: Leaf, coder: (typeof coders)[number]): LeafCursor => {
      const start = chunks.starts[leaf.column];
      const size = Math.min(chunks.lengths[leaf.column] + HEADER_SLACK, file.size - start);
      const bytes = scratch.allocate(Uint8Array, size);
      readInto(file, start, bytes);
      const codec = chunks.codecs[leaf.column];
      const chunk = { leaf, bytes, decompress: codecs[settings.codecs.indexOf(codec)] };
      const data = decodePages(chunk, chunks.slots[leaf.column], tools, () => context.checkpoint());
      const entries = coder ? coder(data.entries as BytesVector, scratch) : data.entries;
      if (!liesIn(bytes, entries)) scratch.free(bytes);
      return new LeafCursor({ ...data, entries }, tools.arrays);
    };
    const columns = columnMakers(file.name, schema.fields, wantedFields).map((make, index) => {
      const cursors = new Map<Leaf, LeafCursor>();
      const cursorOf = (leaf: Leaf): LeafCursor => {
        const cursor = cursors.get(leaf) ?? decodeLeaf(leaf, coders[index]);
        cursors.set(leaf, cursor);
        return cursor;
      };
      return (length: number): Vector => {
        const read = (position: number): Vector => {
          for (const leaf of leavesOf(schema.nodes[position])) cursorOf(leaf).advance(length);
          return assemble(schema.nodes[position], cursorOf, allocator);
        };
        return make(read, length, allocator);
      };
    });
    const evenRows = Math.ceil(rows / Math.ceil(rows / CHUNK_ROWS));
    for (let done = 0; done < rows; done += evenRows) {
      const length = Math.min(evenRows, rows - done);
      yield { length, columns: reading(file, () => columns.map((next) => next(length))) };
    }
  };
}

/** The values of a page that was not compressed can stay where they were read. */
function liesIn({ byteOffset, length }: Uint8Array, entries: Vector): boolean {
  const array = entries.encoding === 'bytes' ? entries.bytes : 'values' in entries ? entries.values : undefined;
  return array !== undefined && array.byteOffset >= byteOffset && array.byteOffset <= byteOffset + length;
}

export const parquet: FileFormat<Settings, RowGroup> = {
  name: 'parquet',
  extensions: ['parquet', 'parq', 'pq'],
  // The first page header or the footer follows, and both start with the same Thrift field.
  hasSignature: (head) => head.toString('latin1', 0, 5) === `${MAGIC}\x15`,
  inspect,
  openReader,
  shareDictionaries,
  writer: parquetWriter,
};
