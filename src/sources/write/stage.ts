import type { Work } from '../../executor/work.ts';
import type { Region } from '../../storage/arena.ts';
import { type Chunk, chunkBytes } from '../../storage/vector.ts';
import { FILE_BYTES } from './file-namer.ts';
import { type Division, divideTask, encodeTask, type OutputFile, type OutputFormat } from './tasks.ts';

/** Gathers rows until there is a file's worth for each thread, writes them, and goes on. */
export async function stage(
  batches: AsyncIterable<readonly Chunk[]>,
  division: Division,
  output: OutputFormat,
  cut: (folder: string, chunks: readonly Chunk[]) => OutputFile[],
  work: Work,
): Promise<void> {
  const threshold = Math.min(2 * work.threads * FILE_BYTES, work.pool.arena.limitBytes / 8);
  const waiting = new Map<string, { folder: string; number: number; chunks: Chunk[] }>();
  /** The memory of what is waiting, with the last partition that has rows in each piece of it. */
  const regions = new Map<Region, number>();
  let [bytes, isEmpty] = [0, true];
  const flush = async (unfinished?: number): Promise<void> => {
    const ready = [...waiting].filter(([, { number }]) => number !== unfinished);
    const files = ready.flatMap(([, { folder, chunks }]) => cut(folder, chunks));
    if (files.length === 0) return;
    await work.run(encodeTask, { ...output, files }, files.length);
    for (const [key] of ready) waiting.delete(key);
    for (const [region, last] of regions) if (last !== unfinished && regions.delete(region)) work.drop(region);
    bytes = 0;
  };
  for await (const batch of batches) {
    const chunks = batch.filter(({ length }) => length > 0);
    if (chunks.length === 0) continue;
    const region = work.newRegion();
    const { morsels } = await work.run(divideTask, { ...division, chunks }, chunks.length, { region });
    for (const { folder, number, chunk } of morsels.flat()) {
      const key = `${number}/${folder}`;
      if (!waiting.get(key)?.chunks.push(chunk)) waiting.set(key, { folder, number, chunks: [chunk] });
      regions.set(region, number);
      bytes += chunkBytes(chunk);
    }
    isEmpty = false;
    if (bytes >= threshold) await flush(division.numbered ? regions.get(region) : undefined);
  }
  // Even an empty result gets a file, which keeps its columns.
  if (isEmpty && division.partitioned.length === 0) waiting.set('', { folder: '', number: 0, chunks: [] });
  await flush();
}
