// Rows to and from the Arrow streams that Spark Connect carries. The workers do the converting.
import { clusterFailure } from '../errors/conditions/cluster.ts';
import { defineTask } from '../executor/pool/task.ts';
import type { Work } from '../executor/work.ts';
import { columnDecoder } from '../sources/arrow/decoder.ts';
import { arrowEncoder } from '../sources/arrow/encoder.ts';
import { rowRange, take } from '../sources/columnar/take.ts';
import { privateMemory } from '../storage/allocator.ts';
import type { Region } from '../storage/arena.ts';
import { CHUNK_ROWS, type Chunk, countRows } from '../storage/vector.ts';
import type { Field } from '../types/data-type.ts';

type Received = Readonly<{ stream: Uint8Array; columns: number }>;
type ToSend = Readonly<{ fields: readonly Field[]; chunks: readonly Chunk[] }>;

const decodeTask = defineTask<Received, Chunk[]>(
  import.meta.url,
  'decode',
  async ({ stream, columns }, { allocator }) => {
    const arrow = await import('apache-arrow');
    return {
      run() {
        const chunks: Chunk[] = [];
        for (const { schema, numRows, data } of arrow.RecordBatchReader.from(stream)) {
          const decoders = schema.fields.slice(0, columns).map((member) => columnDecoder(arrow, member));
          const vectors = numRows > 0 ? decoders.map(({ decode }, i) => decode(data.children[i], privateMemory)) : [];
          for (let start = 0; start < numRows; start += CHUNK_ROWS) {
            const rows = rowRange(start, Math.min(numRows, start + CHUNK_ROWS));
            chunks.push({ length: rows.length, columns: vectors.map((vector) => take(vector, rows, allocator)) });
          }
        }
        return chunks;
      },
    };
  },
);

const encodeTask = defineTask<ToSend, Uint8Array>(import.meta.url, 'encode', async ({ fields, chunks }) => {
  const encoder = await arrowEncoder(fields, 'UTC');
  return { run: (index) => encoder.batch(chunks[index]) };
});

/** The first `columns` columns of one of Spark's batches, which says that it has `rows` rows. */
export async function decodeBatch(
  stream: Uint8Array,
  rows: number,
  columns: number,
  work: Work,
  region: Region,
): Promise<Chunk[]> {
  // A copy is aligned, and leaves the rest of the network's buffer behind.
  const {
    morsels: [chunks],
  } = await work.run(decodeTask, { stream: new Uint8Array(stream), columns }, 1, { region });
  if (countRows(chunks) !== rows) throw clusterFailure('a batch of its result is damaged.');
  return chunks;
}

/** A message of an Arrow stream for each chunk. */
export async function encodeChunks(
  fields: readonly Field[],
  chunks: readonly Chunk[],
  work: Work,
): Promise<Uint8Array[]> {
  return chunks.length === 0 ? [] : (await work.run(encodeTask, { fields, chunks }, chunks.length)).morsels;
}

export async function arrowStream(fields: readonly Field[], batches: readonly Uint8Array[]): Promise<Buffer> {
  const { schema, end } = await arrowEncoder(fields, 'UTC');
  return Buffer.concat([schema, ...batches, end]);
}
