import type { ColumnMetaData, FileMetaData, RowGroup as StoredGroup } from 'hyparquet';
import { defineTask } from '../../executor/pool/task.ts';
import { isFloating } from '../../types/data-type.ts';
import { type Bounds, typeBounds } from '../../types/datum.ts';
import { type InputFile, readBytes, reading } from '../files/input-file.ts';
import type { ColumnFacts } from '../format.ts';
import { type Decoders, loadDecoders, readPageHeader } from './library.ts';
import { type FileSchema, type Leaf, readSchema } from './schema.ts';
import { restoreIntervals, SPARK_SCHEMA_KEY } from './spark-metadata.ts';

export const MAGIC = 'PAR1';
const SEAM_SEARCH_BYTES = 4 << 20;

/** Where each leaf's pages lie in a row group, by the leaf's `column`. Arrays copy to workers faster than objects. */
type ColumnChunks = Readonly<{
  starts: number[];
  lengths: number[];
  slots: number[];
  codecs: string[];
  /** The size of the dictionary's page if it holds every value, and otherwise 0. */
  dictionaryBytes: number[];
}>;

export type RowGroup = Readonly<{ schema: FileSchema; chunks: ColumnChunks }>;

export interface Footer {
  readonly schema: FileSchema;
  /** `facts` is by position in the schema's fields. */
  readonly groups: readonly Readonly<{ rows: number; chunks: ColumnChunks; facts: (ColumnFacts | undefined)[] }>[];
  /** Whether Spark marked its dates as being in the Julian calendar before 1582. */
  readonly julian: boolean;
}

type FooterOrder = Readonly<{ files: readonly InputFile[]; binaryAsString: boolean }>;

/** Keeps the library from making strings and dates of statistics. */
const raw = <Value>(value: Value): Value => value;
const RAW_STATISTICS = {
  stringFromBytes: (bytes: Uint8Array) => new Uint8Array(bytes),
  dateFromDays: raw,
  timestampFromMilliseconds: raw,
  timestampFromMicroseconds: raw,
  timestampFromNanoseconds: raw,
};

export const footerTask = defineTask<FooterOrder, Footer>(
  import.meta.url,
  'footer',
  async ({ files, binaryAsString }) => {
    const library = await loadDecoders();
    return { run: (index) => reading(files[index], () => readFooter(library, files[index], binaryAsString)) };
  },
);

function readFooter(library: Decoders, file: InputFile, binaryAsString: boolean): Footer {
  const footer = footerBytes(file);
  const metadata = library.parquetMetadata(footer, { parsers: RAW_STATISTICS, geoparquet: false });
  refuseJoinedFiles(file, file.size - footer.length - describedBytes(metadata));
  const { fields, nodes } = readSchema(library.parquetSchema(metadata), binaryAsString);
  // The library scales a decimal's statistics only if it also has the older annotation.
  const unscaled = metadata.schema.some(
    (element) => element.logical_type?.type === 'DECIMAL' && !element.converted_type,
  );
  const dictionarySize = (column: ColumnMetaData): number =>
    startOf(column) < column.data_page_offset
      ? readPageHeader(library, readBytes(file, startOf(column), 1024), 0).dictionarySize
      : 0;
  const groups = metadata.row_groups
    .filter((group) => group.num_rows > 0n)
    .map((group, index) => ({
      rows: Number(group.num_rows),
      chunks: locateChunks(group),
      facts: nodes.map((node): ColumnFacts | undefined => {
        const column = node.kind === 'leaf' ? group.columns[node.column].meta_data : undefined;
        if (node.kind !== 'leaf' || !column || (unscaled && node.type.kind === 'decimal')) return undefined;
        const entries = index === 0 ? dictionarySize(column) : 0;
        const isComplete = entries > 0 && (isWhollyCoded(column) || entries * 8 < group.num_rows);
        return { ...factsOf(node, column), distinct: isComplete ? entries : undefined };
      }),
    }));
  const schema = { fields: restoreIntervals(fields, annotation(metadata, SPARK_SCHEMA_KEY)?.value), nodes };
  return { schema, groups, julian: annotation(metadata, 'org.apache.spark.legacyDateTime') !== undefined };
}

function footerBytes(file: InputFile): Buffer {
  const tail = readBytes(file, Math.max(0, file.size - 8), 8);
  const magic = tail.toString('latin1', 4);
  if (magic === 'PARE') throw new Error('encrypted Parquet is not supported');
  const length = magic === MAGIC ? tail.readUInt32LE(0) + 8 : Infinity;
  if (length > file.size)
    throw new Error('it does not end as a Parquet file does, so it has another format or was cut short');
  return readBytes(file, file.size - length, length);
}

/** Where the last thing that the footer points to ends. */
function describedBytes({ row_groups: groups }: FileMetaData): number {
  let end = MAGIC.length;
  const reach = (start: bigint | number = 0, length: bigint | number = 0): void => {
    end = Math.max(end, Number(start) + Number(length));
  };
  for (const chunk of groups.flatMap((group) => group.columns)) {
    const column = chunk.meta_data;
    if (column) reach(startOf(column), column.total_compressed_size);
    reach(column?.bloom_filter_offset, column?.bloom_filter_length);
    reach(chunk.column_index_offset, chunk.column_index_length);
    reach(chunk.offset_index_offset, chunk.offset_index_length);
  }
  return end;
}

/**
 * In files joined end to end, the last footer's offsets lead into the first file. The bytes that it does not account
 * for are then as many as lie before the last file, plus any that its writer left undescribed, so the seam is near.
 */
function refuseJoinedFiles(file: InputFile, unaccounted: number): void {
  if (unaccounted <= 0) return;
  const start = Math.max(0, unaccounted - SEAM_SEARCH_BYTES);
  const bytes = readBytes(file, start, unaccounted + MAGIC.length - start);
  const seam = bytes.lastIndexOf(MAGIC + MAGIC);
  if (seam >= 4 && bytes.readUInt32LE(seam - 4) + 8 <= start + seam)
    throw new Error('it is several Parquet files joined end to end, which must be kept apart in a folder');
}

function annotation(metadata: FileMetaData, name: string): { value?: string } | undefined {
  return metadata.key_value_metadata?.find(({ key }) => key === name);
}

/** Some writers give 0 for the offset of a dictionary that is not there. */
function startOf({ dictionary_page_offset: dictionary, data_page_offset: data }: ColumnMetaData): number {
  return Number(dictionary && (dictionary < data || !data) ? dictionary : data);
}

function locateChunks(group: StoredGroup): ColumnChunks {
  const columns = group.columns.map(({ meta_data: column, file_path: elsewhere }) => {
    if (!column || elsewhere) throw new Error('columns that are encrypted or kept in other files are not supported');
    return column;
  });
  return {
    starts: columns.map(startOf),
    lengths: columns.map((column) => Number(column.total_compressed_size)),
    slots: columns.map((column) => Number(column.num_values)),
    codecs: columns.map((column) => column.codec),
    dictionaryBytes: columns.map((column) =>
      isWhollyCoded(column) ? Number(column.data_page_offset) - startOf(column) : 0,
    ),
  };
}

/** A writer turns to plain pages once a dictionary is too large. The newer dictionary pages count as PLAIN too. */
function isWhollyCoded(column: ColumnMetaData): boolean {
  const dataPages = column.encoding_stats?.filter(({ page_type: type }) => type !== 'DICTIONARY_PAGE');
  const encodings =
    dataPages?.map(({ encoding }) => encoding) ??
    column.encodings.filter((name) => name !== 'RLE' && name !== 'BIT_PACKED');
  const coded = encodings.length > 0 && encodings.every((name) => name?.endsWith('_DICTIONARY'));
  return coded && startOf(column) < column.data_page_offset;
}

function factsOf(leaf: Leaf, { statistics }: ColumnMetaData): ColumnFacts {
  if (leaf.type.kind === 'void') return {};
  const nulls =
    leaf.present === 0 ? 0 : statistics?.null_count === undefined ? undefined : Number(statistics.null_count);
  // The old statistics were compared as signed, which is right only for plain integers.
  const signed = (leaf.physical === 'INT32' || leaf.physical === 'INT64') && leaf.meaning !== 'unsigned';
  const min = statistics?.min_value ?? (signed ? statistics?.min : undefined);
  const max = statistics?.max_value ?? (signed ? statistics?.max : undefined);
  if (leaf.type.kind === 'string' && min instanceof Uint8Array && max instanceof Uint8Array)
    return { nulls, textBounds: [min, max] };
  return { nulls, bounds: boundsOf(leaf, min, max) };
}

function boundsOf({ type, meaning, physical }: Leaf, least: unknown, greatest: unknown): Bounds | undefined {
  const [min, max] = [least, greatest].map((value) =>
    typeof value === 'number' || typeof value === 'bigint' ? Number(value) : Number.NaN,
  );
  if (!(min <= max)) return undefined;
  // Writers leave NaN out of their statistics, and it is greater than everything.
  if (isFloating(type)) return { min, max: Infinity };
  if (!typeBounds(type) || physical === 'INT96') return undefined;
  // The library gives a decimal as the nearest double, which has to be made whole again.
  const scaled = type.kind === 'decimal' ? 10 ** type.scale : 1;
  const factor = meaning === 'MILLIS' ? 1000 : meaning === 'NANOS' ? 1 / 1000 : scaled;
  const slack = meaning === 'NANOS' ? 2 : 0;
  const bounds = { min: Math.round(min * factor) - slack, max: Math.round(max * factor) + slack };
  const exactBelow = scaled === 1 ? 2 ** 52 : 2 ** 49;
  return bounds.min > -exactBelow && bounds.max < exactBelow ? bounds : undefined;
}
