import type * as Arrow from 'apache-arrow';
import { defineTask } from '../../executor/pool/task.ts';
import { privateMemory } from '../../storage/allocator.ts';
import { CHUNK_ROWS, type Chunk, type Vector } from '../../storage/vector.ts';
import type { Field } from '../../types/data-type.ts';
import { loadZstd } from '../columnar/codecs.ts';
import { columnMakers } from '../columnar/conform.ts';
import { decodeLz4Frame } from '../columnar/lz4.ts';
import { tableFields } from '../columnar/merge-schemas.ts';
import { rowRange, take } from '../columnar/take.ts';
import { type InputFile, readBlocks, readBytes, readFailure, reading } from '../files/input-file.ts';
import type { FileFormat, PartDecoder, Reading } from '../format.ts';
import { type ColumnDecoder, columnDecoder, fieldsOf } from './decoder.ts';
import { arrowEncoder, schemaMessage } from './encoder.ts';

const FILE_MAGIC = 'ARROW1';
/** The footer's length, and the magic again. */
const TAIL_BYTES = 4 + FILE_MAGIC.length;
const BYTES_PER_VALUE = 8;

function isFile(head: Buffer): boolean {
  return head.toString('latin1', 0, FILE_MAGIC.length) === FILE_MAGIC;
}

function hasSignature(head: Buffer): boolean {
  return isFile(head) || (head.length >= 8 && head.readInt32LE(0) === -1);
}

type Library = typeof Arrow & Pick<typeof import('apache-arrow/ipc/metadata/file'), 'Footer'>;

async function loadArrow(): Promise<Library> {
  const [library, footers, zstd] = await Promise.all([
    import('apache-arrow'),
    import('apache-arrow/ipc/metadata/file'),
    loadZstd(),
  ]);
  await checkListLengths();
  library.compressionRegistry.set(library.CompressionType.LZ4_FRAME, { decode: decodeLz4Frame });
  library.compressionRegistry.set(library.CompressionType.ZSTD, { decode: (bytes) => zstd(bytes, 0) });
  return { ...library, Footer: footers.Footer };
}

/** The library trusts the length of each list in a file's metadata, and a damaged one can exhaust the heap. */
async function checkListLengths(): Promise<void> {
  const { prototype } = (await import('flatbuffers')).ByteBuffer;
  prototype.__vector_len = function (offset: number): number {
    const length = this.readInt32(offset + this.readInt32(offset));
    if (length > this.capacity()) throw new Error('its metadata is damaged');
    return length;
  };
}

/** The messages that a file's footer points to, as a stream. The library's own reader would load the whole file. */
function* streamOfFile(library: Library, file: InputFile): Generator<Uint8Array> {
  const tail = readBytes(file, Math.max(0, file.size - TAIL_BYTES), TAIL_BYTES);
  if (!isFile(tail.subarray(4))) throw new Error('it was cut short');
  const length = tail.readInt32LE(0);
  const footer = library.Footer.decode(readBytes(file, file.size - TAIL_BYTES - length, length));
  yield schemaMessage(library, footer.schema);
  for (const blocks of [footer.dictionaryBatches(), footer.recordBatches()]) {
    for (const { offset, metaDataLength, bodyLength } of blocks) {
      if (!(offset > 0 && offset + metaDataLength + bodyLength <= file.size)) throw new Error('its footer is damaged');
      yield readBytes(file, offset, metaDataLength + bodyLength);
    }
  }
}

type Stream = Readonly<{ batches: Iterable<Arrow.RecordBatch>; decoders: ColumnDecoder[]; fields: Field[] }>;

function openStream(library: Library, file: InputFile): Stream {
  const head = readBytes(file, 0, 8);
  if (head.toString('latin1', 0, 4) === 'FEA1') throw new Error('it is Feather 1, and only Feather 2 is supported');
  if (!hasSignature(head)) throw new Error('it does not start as an Arrow file or stream does');
  const batches = library.RecordBatchStreamReader.from(
    isFile(head) ? streamOfFile(library, file) : readBlocks(file),
  ).open();
  if (!batches.schema) throw new Error('it has no schema');
  const decoders = batches.schema.fields.map((member) => columnDecoder(library, member));
  return { batches, decoders, fields: fieldsOf(batches.schema.fields, decoders) };
}

const schemaTask = defineTask<readonly InputFile[], Field[]>(import.meta.url, 'schema', async (files) => {
  const library = await loadArrow();
  return { run: (index) => reading(files[index], () => openStream(library, files[index]).fields) };
});

async function openReader({ fields, wanted, context }: Reading<undefined>): Promise<PartDecoder<undefined>> {
  const library = await loadArrow();
  return function* ({ file }, allocator): Generator<Chunk> {
    try {
      const stream = openStream(library, file);
      const makers = columnMakers(
        file.name,
        stream.fields,
        wanted.map((position) => fields[position]),
      );
      for (const { numRows, data } of stream.batches) {
        const vectors: Vector[] = [];
        for (let start = 0; start < numRows; start += CHUNK_ROWS) {
          const rows = rowRange(start, Math.min(numRows, start + CHUNK_ROWS));
          const read = (position: number): Vector => {
            context.checkpoint();
            vectors[position] ??= stream.decoders[position].decode(data.children[position], privateMemory);
            return take(vectors[position], rows, allocator);
          };
          yield { length: rows.length, columns: makers.map((make) => make(read, rows.length, allocator)) };
        }
      }
    } catch (thrown) {
      throw readFailure(file, thrown);
    }
  };
}

export const arrow: FileFormat<undefined, undefined> = {
  name: 'arrow',
  extensions: ['arrow', 'arrows', 'feather', 'ipc'],
  hasSignature,
  async inspect(inspector) {
    const { files, work } = inspector;
    const fields = tableFields(inspector, (await work.run(schemaTask, files, files.length)).morsels);
    const rowBytes = BYTES_PER_VALUE * Math.max(1, fields.length);
    const parts = files.map((file, origin) => ({
      origin,
      file,
      detail: undefined,
      rows: Math.ceil(file.size / rowBytes),
    }));
    return { fields, settings: undefined, parts };
  },
  openReader,
  writer: {
    suffix(options) {
      options.choice('compression', ['none', 'uncompressed']);
      return '.arrow';
    },
    holds: () => true,
    async open(fields, options) {
      const encoder = await arrowEncoder(fields, options.timeZone);
      return (chunks) => [encoder.file(chunks)];
    },
  },
};
