// `pg_catalog` and `information_schema`: tables and functions over our own catalog, which the engine runs as any others.
import { findFunction } from '../../../src/functions/registry.ts';
import type { SystemCatalogs } from '../../../src/session/system.ts';
import { Directory, type ServerFacts } from './directory.ts';
import { definitionOf } from './functions/define.ts';
import { SYSTEM_FUNCTIONS } from './functions/index.ts';
import { rowsOf } from './rows/index.ts';
import { findSystemRelation } from './system-relations.ts';

export function systemCatalogs(server: ServerFacts): SystemCatalogs {
  return (statement) => {
    const directory = new Directory(server, statement);
    return {
      findRelation(name) {
        const [table, written] = name.map((part) => part.toLowerCase()).reverse();
        const schemas = written ? [written] : ['pg_catalog', ...directory.searchPath];
        const [relation] = schemas.flatMap((schema) => findSystemRelation(schema, table) ?? []);
        if (!relation || name.length > 3) return undefined;
        return {
          qualifier: [relation.schema, table],
          fields: relation.columns,
          rows: () => rowsOf(relation, directory),
        };
      },

      findFunction(name, dialect) {
        const [called, schema] = name.map((part) => part.toLowerCase()).reverse();
        const found = SYSTEM_FUNCTIONS.get(called);
        // Spark has its own `version()` and `current_schema()`.
        const isMeant = schema ? schema === 'pg_catalog' : dialect === 'postgres' || !findFunction(called);
        return found && isMeant ? definitionOf(called, found, directory) : undefined;
      },
    };
  };
}
