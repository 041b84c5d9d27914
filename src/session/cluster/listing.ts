import { type DatabaseDefinition, keyOf, type TableDefinition } from '../../catalog/definitions.ts';
import type { Entry } from '../../catalog/snapshot.ts';
import type { ClusterCatalog } from '../../cluster/catalog.ts';
import { SqlError } from '../../errors/sql-error.ts';
import type { Run } from '../run.ts';

/** A tool that reads the catalog asks dozens of questions in a row. */
const FRESH_MILLISECONDS = 10_000;

const listings = new WeakMap<object, Readonly<{ at: number; catalog: ClusterCatalog }>>();

/**
 * The cluster's databases and tables that no object of this server hides, by key. A
 * cluster that cannot be asked gives none and a warning, so that tools can still connect.
 */
export async function clusterEntries(run: Run): Promise<Map<string, Entry>> {
  const { databases, tables } = await catalogOf(run);
  const objects = [
    ...databases.map((name): DatabaseDefinition => ({ kind: 'database', database: null, name })),
    ...tables.map(
      ({ database, name, fields }): TableDefinition => ({
        kind: 'table',
        database,
        name,
        id: `cluster:${database}.${name}`,
        columns: fields,
      }),
    ),
  ];
  const shown = objects.filter((object) => !run.transaction.get(keyOf(object)));
  return new Map(shown.map((definition) => [keyOf(definition), { definition, segments: [] }]));
}

async function catalogOf(run: Run): Promise<ClusterCatalog> {
  const known = listings.get(run.session);
  if (known && Date.now() - known.at < FRESH_MILLISECONDS) return known.catalog;
  const { listClusterCatalog } = await import('../../cluster/catalog.ts');
  let catalog: ClusterCatalog = { databases: [], tables: [] };
  try {
    catalog = await listClusterCatalog((await run.onCluster()).remote);
  } catch (thrown) {
    run.work.throwIfCanceled();
    if (!(thrown instanceof SqlError)) throw thrown;
    run.work.warnings.push({
      condition: thrown.condition,
      message: `The cluster's tables are not listed. ${thrown.message}`,
    });
  }
  listings.set(run.session, { at: Date.now(), catalog });
  return catalog;
}
