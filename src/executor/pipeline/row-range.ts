import { type Chunk, sliceChunk } from '../../storage/vector.ts';

/** The rows that OFFSET and LIMIT have yet to skip and to take. */
export class RowRange {
  #skip: number;
  #take: number;

  constructor(skip: number, take: number) {
    this.#skip = skip;
    this.#take = take;
  }

  get remaining(): number {
    return this.#take === 0 ? 0 : this.#skip + this.#take;
  }

  cut(chunks: readonly Chunk[]): Chunk[] {
    return chunks.flatMap((chunk) => {
      const start = Math.min(this.#skip, chunk.length);
      const end = Math.min(start + this.#take, chunk.length);
      this.#skip -= start;
      this.#take -= end - start;
      return end > start ? [sliceChunk(chunk, start, end)] : [];
    });
  }
}

const BATCH_ROWS = 2 ** 18;

/** Bounds what a consumer encodes at once. */
export function* inBatches(chunks: readonly Chunk[]): Generator<Chunk[]> {
  for (let start = 0, end = 0; start < chunks.length; start = end) {
    for (let rows = 0; end < chunks.length && rows < BATCH_ROWS; end++) rows += chunks[end].length;
    yield chunks.slice(start, end);
  }
}
