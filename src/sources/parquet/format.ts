import { CHUNK_ROWS, type Vector } from '../../storage/vector.ts';
import { loadCodec } from '../columnar/codecs.ts';
import { columnMakers, positionFinder, storedAlike, tableFields } from '../columnar/conform.ts';
import { rowRange, take } from '../columnar/take.ts';
import { readInto, reading } from '../files/input-file.ts';
import type { FileFormat, Inspection, Inspector, PartDecoder, Reading } from '../format.ts';
import { assemble, LeafCursor, leavesOf } from './assemble.ts';
import { type ColumnChunks, footerTask, MAGIC } from './footer.ts';
import { loadDecoders } from './library.ts';
import { decodePages } from './pages.ts';
import type { FileSchema, Leaf } from './schema.ts';
import { parquetWriter } from './writer.ts';

type Settings = Readonly<{ codecs: readonly string[] }>;
type RowGroup = Readonly<{ schema: FileSchema; chunks: ColumnChunks }>;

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
  scratch,
  context,
}: Reading<Settings>): Promise<PartDecoder<RowGroup>> {
  const library = await loadDecoders();
  const codecs = await Promise.all(settings.codecs.map(loadCodec));
  const wantedFields = wanted.map((position) => fields[position]);

  return function* ({ file, rows, detail: { schema, chunks } }, allocator) {
    const makers = columnMakers(file.name, schema.fields, wantedFields);
    const cursors = new Map<Leaf, LeafCursor>();
    const cursorOf = (leaf: Leaf): LeafCursor => {
      const known = cursors.get(leaf);
      if (known) return known;
      const start = chunks.starts[leaf.column];
      const bytes = scratch.allocate(
        Uint8Array,
        Math.min(chunks.lengths[leaf.column] + HEADER_SLACK, file.size - start),
      );
      readInto(file, start, bytes);
      const decompress = codecs[settings.codecs.indexOf(chunks.codecs[leaf.column])];
      const chunk = { leaf, bytes, slots: chunks.slots[leaf.column], decompress };
      const cursor = new LeafCursor(decodePages(chunk, library, scratch, () => context.checkpoint()));
      scratch.free(bytes);
      cursors.set(leaf, cursor);
      return cursor;
    };
    const evenRows = Math.ceil(rows / Math.ceil(rows / CHUNK_ROWS));
    for (let done = 0; done < rows; done += evenRows) {
      const length = Math.min(evenRows, rows - done);
      const vectors: Vector[] = [];
      const read = (position: number): Vector => {
        // Two wanted columns whose names differ only in case can be the same stored one.
        if (vectors[position]) return take(vectors[position], rowRange(0, length), allocator);
        for (const leaf of leavesOf(schema.nodes[position])) cursorOf(leaf).advance(length);
        vectors[position] = assemble(schema.nodes[position], cursorOf, allocator);
        return vectors[position];
      };
      yield { length, columns: reading(file, () => makers.map((make) => make(read, length, allocator))) };
    }
  };
}

export const parquet: FileFormat<Settings, RowGroup> = {
  name: 'parquet',
  extensions: ['parquet', 'parq', 'pq'],
  // The first page header or the footer follows, and both start with the same Thrift field.
  hasSignature: (head) => head.toString('latin1', 0, 5) === `${MAGIC}\x15`,
  inspect,
  openReader,
  writer: parquetWriter,
};
