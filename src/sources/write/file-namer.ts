import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import type { FormatOptions } from '../../runtime/format-options.ts';
import { type Chunk, chunkBytes, sliceChunk } from '../../storage/vector.ts';
import type { FileFormat } from '../format.ts';
import type { OutputFile } from './tasks.ts';

/** The most that one file's rows take in memory. A worker encodes a file in one go. */
export const FILE_BYTES = 32 << 20;

function fileName(number: number, id: string, suffix: string): string {
  return `part-${String(number).padStart(5, '0')}-${id}-c000${suffix}`;
}

/** Names with each digit in each place that varies, to try a filter on before anything is written. */
export function sampleNames(format: FileFormat, options: FormatOptions): string[] {
  const suffix = format.writer.suffix(options);
  return Array.from({ length: 16 }, (_, digit) =>
    fileName((digit % 10) * 11111, randomUUID().replace(/\w/g, digit.toString(16)), suffix),
  );
}

/** Names a write's files as Spark does, and cuts rows into them. */
export class FileNamer {
  /** Relative to the table's folder. */
  readonly names: string[] = [];
  private readonly id = randomUUID();
  private readonly suffix: string;
  private readonly maxRows: number;
  private readonly maxBytes: number;

  constructor(format: FileFormat, options: FormatOptions, maxBytes = FILE_BYTES) {
    this.maxBytes = maxBytes;
    this.suffix = format.writer.suffix(options);
    this.maxRows = options.count('maxRecordsPerFile') || Infinity;
  }

  /** Gives at least one file. */
  cut(root: string, folder: string, chunks: readonly Chunk[]): OutputFile[] {
    const groups: Chunk[][] = [[]];
    let [rows, bytes] = [0, 0];
    for (const chunk of chunks) {
      for (let done = 0; done < chunk.length; ) {
        if (rows === this.maxRows || bytes >= this.maxBytes) {
          groups.push([]);
          [rows, bytes] = [0, 0];
        }
        const piece = sliceChunk(chunk, done, Math.min(chunk.length, done + this.maxRows - rows));
        groups[groups.length - 1].push(piece);
        // A coded string takes little room until it is written out.
        bytes += Math.max(chunkBytes(piece), 8 * piece.length * piece.columns.length);
        rows += piece.length;
        done += piece.length;
      }
    }
    return groups.map((group) => {
      const name = join(folder, fileName(this.names.length, this.id, this.suffix));
      this.names.push(name);
      return { path: join(root, name), chunks: group };
    });
  }
}
