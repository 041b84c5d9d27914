import { CATALOG_NAME, databaseKey } from '../../catalog/definitions.ts';
import { catalogNotFound, databaseExists } from '../../errors/conditions/catalog.ts';
import type { CreateDatabase } from '../../plan/unresolved/definition.ts';
import type { Use } from '../../plan/unresolved/statement.ts';
import { databaseName, RESERVED_DATABASES } from '../names.ts';
import type { Run } from '../run.ts';
import { findDatabase } from './objects.ts';
import { command, type Prepared } from './prepared.ts';

export function createDatabase(
  { name: written, ifNotExists, comment, properties }: CreateDatabase,
  run: Run,
): Prepared {
  return command('CREATE SCHEMA', async () => {
    const name = databaseName(written);
    run.requireWriter();
    await run.transaction.queueFor(databaseKey(name), run.work);
    if (!RESERVED_DATABASES.has(name) && !run.transaction.get(databaseKey(name))) {
      run.transaction.put({
        definition: { kind: 'database', database: null, name, comment, properties },
        segments: [],
      });
    } else if (!ifNotExists) throw databaseExists(name);
  });
}

export function use({ name, catalog }: Use, run: Run): Prepared {
  return command('SET', async () => {
    if (name.length === 1 && name[0].toLowerCase() === CATALOG_NAME) return;
    if (catalog) throw catalogNotFound(name.join('.'));
    await run.listCluster();
    run.session.settings.useDatabase(findDatabase(databaseName(name), run).name);
  });
}
