// Opens either of Arrow's layouts, the file or the stream, as a stream of batches.
import type * as Arrow from 'apache-arrow';
import type { Field } from '../../types/data-type.ts';
import { loadZstd } from '../columnar/codecs.ts';
import { decodeLz4Frame } from '../columnar/lz4.ts';
import { type InputFile, readBytes } from '../files/input-file.ts';
import { type ColumnDecoder, columnDecoder, fieldsOf } from './decoder.ts';
import { schemaMessage } from './encoder.ts';

const FILE_MAGIC = 'ARROW1';

/** The footer's length, and the magic again. */
const TAIL_BYTES = 4 + FILE_MAGIC.length;

/** A marker and the length of the metadata, before each message. */
const PREFIX_BYTES = 8;

function isFile(head: Buffer): boolean {
  return head.toString('latin1', 0, FILE_MAGIC.length) === FILE_MAGIC;
}

export function hasSignature(head: Buffer): boolean {
  return isFile(head) || (head.length >= PREFIX_BYTES && head.readInt32LE(0) === -1);
}

type Library = typeof Arrow & Pick<typeof import('apache-arrow/ipc/metadata/file'), 'Footer'>;

export async function loadArrow(): Promise<Library> {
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
function* messagesOfFile(library: Library, file: InputFile): Generator<Uint8Array> {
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

/** The library would take a stream that was cut in a message's prefix, or the first of two, for the whole. */
function* messagesOfStream(library: Library, file: InputFile): Generator<Uint8Array> {
  const read = (start: number, length: number): Buffer => {
    if (!(length >= 0 && start + length <= file.size)) throw new Error('it was cut short');
    return readBytes(file, start, length);
  };
  for (let at = 0; at < file.size; ) {
    const metadataBytes = read(at, PREFIX_BYTES).readInt32LE(4);
    at += PREFIX_BYTES;
    if (metadataBytes === 0) {
      if (hasSignature(readBytes(file, at, PREFIX_BYTES)))
        throw new Error('it holds several streams, one after another');
      return;
    }
    const { bodyLength } = library.Message.decode(read(at, metadataBytes));
    if (bodyLength < 0) throw new Error('its metadata is damaged');
    yield read(at - PREFIX_BYTES, PREFIX_BYTES + metadataBytes + bodyLength);
    at += metadataBytes + bodyLength;
  }
}

type Stream = Readonly<{ batches: Iterable<Arrow.RecordBatch>; decoders: ColumnDecoder[]; fields: Field[] }>;

export function openStream(library: Library, file: InputFile): Stream {
  const head = readBytes(file, 0, PREFIX_BYTES);
  if (head.toString('latin1', 0, 4) === 'FEA1') throw new Error('it is Feather 1, and only Feather 2 is supported');
  if (!hasSignature(head)) throw new Error('it does not start as an Arrow file or stream does');
  const batches = library.RecordBatchStreamReader.from(
    isFile(head) ? messagesOfFile(library, file) : messagesOfStream(library, file),
  ).open();
  if (!batches.schema) throw new Error('it has no schema');
  const decoders = batches.schema.fields.map((member) => columnDecoder(library, member));
  return { batches, decoders, fields: fieldsOf(batches.schema.fields, decoders) };
}
