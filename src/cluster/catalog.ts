// The tables of the cluster's own catalog, and the files that only it can read.
import { clusterUnavailable } from '../errors/conditions/cluster.ts';
import { queryCanceled } from '../errors/conditions/general.ts';
import { SqlError } from '../errors/sql-error.ts';
import type { TableSource } from '../executor/table-source.ts';
import { rowsOfChunk } from '../storage/readers.ts';
import { type Field, STRING } from '../types/data-type.ts';
import type { ClusterRows } from './inputs.ts';
import type { RemoteWork } from './remote-work.ts';
import { quoteName } from './translate/types.ts';

export type ClusterSource = TableSource & Readonly<{ clusterRows: ClusterRows }>;
export type ClusterTable = Readonly<{ database: string; name: string; fields: readonly Field[] }>;
export type ClusterCatalog = Readonly<{ databases: readonly string[]; tables: readonly ClusterTable[] }>;

const NOT_FOUND = /^(TABLE_OR_VIEW_NOT_FOUND|SCHEMA_NOT_FOUND|REQUIRES_SINGLE_PART_NAMESPACE|IDENTIFIER_TOO_MANY)/;

/** A plan that has to run here, such as an UPDATE, can scan the source, which fetches all of its rows. */
export async function openOnCluster(clusterRows: ClusterRows, remote: RemoteWork): Promise<ClusterSource> {
  const query = remote.read(clusterRows);
  const fields = await remote.fieldsOf(query);
  return {
    clusterRows,
    fields,
    statistics: { rows: 1e6, columns: [] },
    scan: async (request, work) => (await remote.fetch(query, fields)).scan(request, work),
  };
}

export async function findClusterTable(
  table: readonly string[],
  remote: RemoteWork,
): Promise<ClusterSource | undefined> {
  try {
    return await openOnCluster({ table }, remote);
  } catch (thrown) {
    if (thrown instanceof SqlError && NOT_FOUND.test(thrown.condition)) return undefined;
    throw thrown;
  }
}

/** Leaves out a table that is broken or has a type that does not exist here. Querying it says why. */
export async function listClusterCatalog(remote: RemoteWork): Promise<ClusterCatalog> {
  const show = async (query: string, column: number): Promise<string[]> => {
    const names: string[] = [];
    const types = new Array<typeof STRING>(column + 1).fill(STRING);
    for await (const chunks of remote.stream({ relation: { sql: { query } } }, types.length)) {
      for (const row of chunks.flatMap((chunk) => rowsOfChunk(chunk, types))) names.push(row[column] as string);
    }
    return names;
  };
  const databases = (await show('SHOW DATABASES', 0)).map((name) => name.replace(/^`(.*)`$/s, '$1'));
  const tables: ClusterTable[] = [];
  for (const database of databases) {
    for (const name of await show(`SHOW TABLES IN ${quoteName(database)}`, 1)) {
      const fields = await remote.fieldsOf(remote.read({ table: [database, name] })).catch((thrown) => {
        if (clusterUnavailable.matches(thrown) || queryCanceled.matches(thrown)) throw thrown;
      });
      if (fields) tables.push({ database, name, fields });
    }
  }
  return { databases, tables };
}
