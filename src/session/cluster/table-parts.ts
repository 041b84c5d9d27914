// How the cluster gets at the rows of this server's tables.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { type Segment, tableOf } from '../../catalog/segment.ts';
import type { ClusterSource } from '../../cluster/catalog.ts';
import type { TablePart } from '../../cluster/inputs.ts';
import { literalPath } from '../../cluster/paths.ts';
import type { TableHandle } from '../../plan/logical.ts';
import type { InputFile } from '../../sources/files/input-file.ts';
import type { LocatedSource } from '../../sources/location.ts';
import { containsType, type Field } from '../../types/data-type.ts';
import type { Run } from '../run.ts';

export async function partsOf(table: TableHandle, run: Run): Promise<TablePart[]> {
  const origin = run.tables.originOf(table);
  if (typeof origin === 'object') return storedParts(origin, table.fields, run);
  const source: LocatedSource & Partial<ClusterSource> = await run.tables.open(table);
  return [source.clusterRows ?? (source.sparkRead ? { read: source.sparkRead } : { local: source })];
}

/** Committed files are read in place. Rows that are only in the log or in an open transaction go as a copy. */
async function storedParts(segments: readonly Segment[], fields: readonly Field[], run: Run): Promise<TablePart[]> {
  const { work, session } = run;
  const { dataDir } = session.engine;
  const inParquet = !fields.some(({ type }) =>
    containsType(type, ({ kind }) => kind === 'void' || kind === 'calendarInterval'),
  );
  const parts: TablePart[] = [];
  const paths: string[] = [];
  const unfiled: Segment[] = [];
  for (const segment of segments) {
    // Compaction must not delete the files while the cluster reads them.
    const { stored, loadedFrom } = work.hold(segment.retain());
    if (loadedFrom?.files?.every(isStillOnDisk)) parts.push({ read: loadedFrom });
    else if (dataDir && inParquet && stored && 'files' in stored) {
      for (const { path } of stored.files) paths.push(literalPath(join(dataDir, path)));
    } else unfiled.push(segment);
  }
  if (paths.length > 0) parts.push({ read: { format: 'parquet', paths, options: {}, schema: fields } });
  if (unfiled.length > 0 || parts.length === 0) parts.push({ local: await tableOf(unfiled, fields, work) });
  return parts;
}

function isStillOnDisk({ location, size, modified }: InputFile): boolean {
  const now = typeof location === 'string' ? statSync(location, { throwIfNoEntry: false }) : undefined;
  return now?.size === size && now.mtimeMs === modified;
}
