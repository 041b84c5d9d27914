import { defineTask } from '../../src/executor/pool/task.ts';
import { ByteWriter } from '../../src/runtime/text/byte-writer.ts';
import { type Chunk, sliceChunk } from '../../src/storage/vector.ts';
import type { Field } from '../../src/types/data-type.ts';
import { cellsOf } from './cells.ts';
import { layoutOf } from './layouts.ts';
import type { ResultFormat } from './row-format.ts';

export type Encoding = Readonly<{ format: ResultFormat; fields: readonly Field[]; timeZone: string }>;

type ChunkEncoder = (chunk: Chunk, out: ByteWriter) => void;

export async function chunkEncoder({ format, fields, timeZone }: Encoding): Promise<ChunkEncoder> {
  if (format.kind === 'arrow') {
    const { arrowEncoder } = await import('../../src/sources/arrow/encoder.ts');
    const encoder = await arrowEncoder(fields, timeZone);
    return (chunk, out) => out.bytes(encoder.batch(chunk));
  }
  const { writers, writeRow } = layoutOf(format, fields, timeZone);
  return (chunk, out) => {
    const columns = fields.map(({ type }, i) => cellsOf(chunk.columns[i], type, writers[i]));
    for (let row = 0; row < chunk.length; row++) writeRow(out, columns, row);
  };
}

type EncodeInput = Readonly<{ chunk: Chunk; encoding: Encoding; rowsPerMorsel: number }>;

export const encodeRows = defineTask<EncodeInput, Uint8Array>(import.meta.url, 'encodeRows', async (input) => {
  const { chunk, encoding, rowsPerMorsel } = input;
  const encode = await chunkEncoder(encoding);
  const out = new ByteWriter(64 * 1024);
  return {
    run(morsel) {
      const start = morsel * rowsPerMorsel;
      out.length = 0;
      encode(sliceChunk(chunk, start, Math.min(start + rowsPerMorsel, chunk.length)), out);
      return new Uint8Array(out.written());
    },
  };
});
