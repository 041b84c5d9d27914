import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { taskWriteFailed } from '../../errors/conditions/files.ts';
import { castPrinter } from '../../runtime/text/datum-text.ts';
import type { Datum } from '../../types/datum.ts';
import type { PathGuard } from '../files/path-guard.ts';
import { partitionFolder, valueOfFolder } from '../partitions.ts';
import type { Division } from './tasks.ts';

/**
 * The folder, relative to `target`, for these values of the first partition columns. Fails if another program spelled
 * one otherwise, as in `month=01`, since the rows there would outlive an overwrite.
 */
export async function namedPartitionFolder(
  values: readonly Datum[],
  { fields, partitioned, timeZone }: Division,
  target: string,
  guard: PathGuard,
): Promise<string> {
  let folder = '';
  for (const [level, value] of values.entries()) {
    const column = fields[partitioned[level]];
    const print = castPrinter(column.type, { ansi: true, timeZone });
    const nameFor = (datum: Datum): string => partitionFolder(column.name, datum === null ? null : print(datum));
    const [name, parent] = [nameFor(value), guard.forReading(join(target, folder))];
    for (const other of existsSync(parent) ? await readdir(parent) : []) {
      const held = valueOfFolder(other, column, timeZone);
      if (other !== name && held !== undefined && nameFor(held) === name)
        throw taskWriteFailed(join(folder, name), `the partition has rows in ${other}, which must first be renamed`);
    }
    folder = join(folder, name);
  }
  return folder;
}
