import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { damagedData } from '../../errors/conditions/catalog.ts';
import type { MemoryTable } from '../../executor/memory-table.ts';
import { defineTask } from '../../executor/pool/task.ts';
import type { Work } from '../../executor/work.ts';
import { syncFolder } from '../../sources/files/commit.ts';
import { PathGuard } from '../../sources/files/path-guard.ts';
import type { Field } from '../../types/data-type.ts';
import type { StoredFile } from '../segment.ts';
import { TABLES } from './journal.ts';

type Checksum = Omit<StoredFile, 'path'>;

/** Gives the system's error code for a file that cannot be read. */
const checksumTask = defineTask<readonly string[], Checksum | string>(import.meta.url, 'checksum', (paths) => ({
  async run(index) {
    const hash = createHash('sha256');
    let bytes = 0;
    try {
      for await (const block of createReadStream(paths[index], { highWaterMark: 2 ** 20 })) {
        hash.update(block);
        bytes += block.length;
      }
    } catch (error) {
      return (error as NodeJS.ErrnoException).code ?? 'EIO';
    }
    return { bytes, sha256: hash.digest('hex') };
  },
}));

async function checksums(root: string, paths: readonly string[], work: Work): Promise<Checksum[]> {
  const absolute = paths.map((path) => join(root, path));
  const { morsels } = await work.run(checksumTask, absolute, paths.length);
  return morsels.map((found, i) => {
    if (typeof found !== 'string') return found;
    throw damagedData(absolute[i], found === 'ENOENT' ? 'it is missing' : `it cannot be read (${found})`);
  });
}

/** Writes Parquet files that are on disk, with their folder, when this returns. */
export async function writeSegmentFiles(
  root: string,
  tableId: string,
  fields: readonly Field[],
  data: MemoryTable,
  work: Work,
): Promise<StoredFile[]> {
  const { writeTableFiles } = await import('../../sources/write/write.ts');
  const folder = join(root, TABLES, tableId);
  await mkdir(folder, { recursive: true });
  const paths = (await writeTableFiles(folder, fields, data.chunks, work)).map(
    (name) => `${TABLES}/${tableId}/${name}`,
  );
  try {
    for (const parent of [join(root, TABLES), root]) await syncFolder(parent);
    return (await checksums(root, paths, work)).map((checksum, i) => ({ path: paths[i], ...checksum }));
  } catch (error) {
    await removeFiles(root, paths);
    throw error;
  }
}

export async function readSegmentFiles(
  root: string,
  files: readonly StoredFile[],
  fields: readonly Field[],
  work: Work,
): Promise<MemoryTable> {
  const found = await checksums(
    root,
    files.map(({ path }) => path),
    work,
  );
  const paths = files.map(({ path }) => join(root, path));
  const damaged = files.findIndex(({ sha256 }, i) => sha256 !== found[i].sha256);
  if (damaged >= 0) throw damagedData(paths[damaged], 'its checksum does not match');
  const { openFiles } = await import('../../sources/open.ts');
  const request = { paths, format: 'parquet', schema: fields, timeZone: 'UTC' };
  return (await openFiles(request, new PathGuard(undefined), work)).load(work);
}

/** A file that stays behind does no harm, and is removed at the next start. */
export async function removeFiles(root: string, paths: readonly string[]): Promise<void> {
  await Promise.allSettled(paths.map((path) => rm(join(root, path), { force: true })));
}
