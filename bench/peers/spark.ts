import { pythonTools, type Requirement } from '../../scripts/python-tools.ts';
import { pythonScript } from '../data.ts';
import type { TableFile } from '../workload.ts';
import { startChild } from './child.ts';
import { fileView, type Peer, withTables } from './peer.ts';

/** An engine that is driven through PySpark. */
function pysparkPeer(name: string, requirements: readonly Requirement[], load: Peer['load']): Peer {
  return {
    name,
    start({ tables, inMemory, functions }, threads) {
      const child = startChild(pythonTools(functions ? [...requirements, 'pandas', 'pyarrow'] : requirements).python, [
        pythonScript('pyspark_peer.py'),
        name,
        String(threads),
        ...(functions ? ['functions'] : []),
      ]);
      return withTables(child, tables.flatMap(inMemory ? load : inPlace));
    },
    spell: ({ sql }) => sql.replaceAll('"', '`'),
    load,
    drop: (table) => [`DROP VIEW ${table.name}`],
  };
}

function inPlace({ name, path }: TableFile): string[] {
  return [fileView(name, path)];
}

export const spark = pysparkPeer('spark', ['pyspark'], (table) => [...inPlace(table), `CACHE TABLE ${table.name}`]);

/** Sail keeps no tables in memory, so it reads the files in every suite. */
export const sail = pysparkPeer('sail', ['pysail', 'pyspark[connect]==4.1.4'], inPlace);
