import { basename, dirname } from 'node:path';
import { DEFAULT_DATABASE, keyFor, newTableId } from '../catalog/definitions.ts';
import { withRoom } from '../catalog/eviction.ts';
import { Segment } from '../catalog/segment.ts';
import { relationExists } from '../errors/conditions/catalog.ts';
import { Work } from '../executor/work.ts';
import { PathGuard } from '../sources/files/path-guard.ts';
import type { LoadedTable, LoadOptions } from './contract.ts';
import { newObjectName } from './names.ts';
import { warningsOf } from './result.ts';
import { Settings } from './settings/settings.ts';
import type { EngineState } from './state.ts';

const PROGRESS_MS = 100;

/** The file's name without its extension, or for a pattern that of its folder. */
function nameAfter(path: string): string {
  const base = basename(path);
  if (/[*?]/.test(base) && dirname(path) !== '.') return nameAfter(dirname(path));
  return base.replace(/(?<=.)\.[^.]+(\.gz)?$/i, '').replace(/[^\p{L}\d_]/gu, '_');
}

export async function loadTable(engine: EngineState, path: string, options: LoadOptions): Promise<LoadedTable> {
  const { catalog, pool } = engine;
  const { name = nameAfter(path), signal, onProgress } = options;
  const object = newObjectName([name], 'shared', DEFAULT_DATABASE);
  const key = keyFor('relation', object);
  if (catalog.current.entries.has(key)) throw relationExists(name);

  const base = catalog.current.retain();
  const work = new Work(pool, signal);
  const ticker = onProgress && setInterval(() => onProgress(work.progress), PROGRESS_MS);
  try {
    const { openFiles } = await import('../sources/open.ts');
    const request = { paths: [path], timeZone: new Settings([]).timeZone };
    const source = await openFiles(request, new PathGuard(undefined), work);
    const data = await withRoom(work, () => source.load(work));
    const segment = Segment.of(data, work);
    segment.loadedFrom = source.sparkRead;
    const definition = {
      kind: 'table',
      ...object,
      id: newTableId(name),
      columns: data.fields,
      transient: true,
    } as const;
    await catalog.commit(base, new Map([[key, { definition, segments: [segment] }]]));
    return { name, fields: data.fields, rows: segment.rows, warnings: warningsOf(work) };
  } finally {
    clearInterval(ticker);
    base.release();
    await work.close();
  }
}
