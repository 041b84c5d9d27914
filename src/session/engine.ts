import { resolve } from 'node:path';
import { Catalog } from '../catalog/catalog.ts';
import { DataFolder } from '../catalog/disk/data-folder.ts';
import { toSqlError } from '../errors/to-sql-error.ts';
import { Pool } from '../executor/pool/pool.ts';
import { PathGuard } from '../sources/files/path-guard.ts';
import type { Engine, EngineOptions } from './contract.ts';
import { FileChanges } from './file-changes.ts';
import { Admission } from './limits/admission.ts';
import { loadTable } from './load-table.ts';
import { constantTask } from './plans/constant-task.ts';
import { LocalSession } from './session.ts';
import { LazySystemCatalogs } from './system.ts';

const UDF_RUNNER = new URL('../udf/install.js', import.meta.url).href;

/** Opens the data folder, if there is one. No table is read until it is used. */
export async function startEngine(options: EngineOptions = {}): Promise<Engine> {
  const { dataDir, roots = ['.'], protectedPaths = [], threads, memoryLimit } = options;
  const guard = new PathGuard(roots, dataDir === undefined ? protectedPaths : [dataDir, ...protectedPaths]);
  const cluster = options.cluster && new (await import('../cluster/cluster.ts')).Cluster(options.cluster);
  const pool = new Pool({ preload: [UDF_RUNNER, constantTask.module], threads, memoryLimit });
  const catalog = Catalog.shared(pool, dataDir === undefined ? undefined : await DataFolder.open(dataDir, pool));
  const admission = new Admission(pool.threads, options);
  const state = {
    pool,
    admission,
    catalog,
    guard,
    fileChanges: new FileChanges(),
    cluster,
    dataDir: dataDir && resolve(dataDir),
    system: new LazySystemCatalogs(options.loadSystemCatalogs),
  };
  return {
    pool,
    admission,
    openSession: (sessionOptions = {}) => new LocalSession(state, sessionOptions),
    loadTable: (path, loadOptions = {}) =>
      loadTable(state, path, loadOptions).catch((thrown) => Promise.reject(toSqlError(thrown))),
    close: () => catalog.close().finally(() => Promise.all([cluster?.close(), pool.close()])),
  };
}
