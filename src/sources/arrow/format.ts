import { defineTask } from '../../executor/pool/task.ts';
import { privateMemory } from '../../storage/allocator.ts';
import { CHUNK_ROWS, type Chunk, type Vector } from '../../storage/vector.ts';
import type { Field } from '../../types/data-type.ts';
import { columnMakers } from '../columnar/conform.ts';
import { tableFields } from '../columnar/merge-schemas.ts';
import { rowRange, take } from '../columnar/take.ts';
import { type InputFile, readFailure, reading } from '../files/input-file.ts';
import type { FileFormat, PartDecoder, Reading } from '../format.ts';
import { arrowEncoder } from './encoder.ts';
import { hasSignature, loadArrow, openStream } from './stream.ts';

const BYTES_PER_VALUE = 8;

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
