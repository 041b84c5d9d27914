import { fieldsOf, keyFor, type ObjectName } from '../../catalog/definitions.ts';
import { tableOf } from '../../catalog/segment.ts';
import { versionOf } from '../../catalog/snapshot.ts';
import { castTo } from '../../functions/binder.ts';
import { outputOf } from '../../plan/output.ts';
import type { Name } from '../../plan/unresolved/node.ts';
import type { Cache, Refresh, Uncache } from '../../plan/unresolved/statement.ts';
import type { Run } from '../run.ts';
import { createView } from './create-view.ts';
import { findRelation, removeCache, removeObject, requireWritable } from './objects.ts';
import { command, type Prepared } from './prepared.ts';
import { asTableRows, checkRequired } from './store-assignment.ts';

export function cache({ name, query, text }: Cache, run: Run): Prepared {
  return command('CACHE TABLE', async () => {
    if (query)
      await (
        await createView({ kind: 'createView', name, scope: 'temporary', onExisting: 'error', query, text }, run)
      ).run();
    // The cluster could not use rows that are kept here.
    if (run.usesCluster) run.session.cachedPlans.loadedTables.add(keyFor('cache', findRelation(name, run).definition));
    else await fill(name, run);
  });
}

/** A table with rows of its own is only loaded, since it stays in memory anyway. */
async function fill(name: Name, run: Run): Promise<void> {
  const { definition, segments } = findRelation(name, run);
  const fields = fieldsOf(definition);
  if (definition.kind === 'table' && !definition.location) {
    await tableOf(segments, fields, run.work);
    run.session.cachedPlans.loadedTables.add(keyFor('cache', definition));
    return;
  }
  requireWritable(definition, run);
  removeCache(definition, run);
  const { plan } = await run.analyze({ kind: 'table', name });
  // What lies under a view may have changed its types since the view was made.
  const values = outputOf(plan).map((column, i) =>
    castTo(column, fields[i].type, { ansi: true, timeZone: run.session.settings.timeZone }),
  );
  const segment = await run.materialize(await run.optimize(asTableRows(plan, values, fields)), fields);
  checkRequired((await segment.data(fields, run.work)).chunks, fields);
  const sources = [...run.used].map(([key, entry]) => [key, versionOf(entry)] as const);
  const object: ObjectName = { database: definition.database, name: definition.name };
  run.transaction.put({ definition: { kind: 'cache', ...object, transient: true, sources }, segments: [segment] });
}

export function uncache({ name, ifExists }: Uncache, run: Run): Prepared {
  return command('UNCACHE TABLE', () => {
    if (name && ifExists && !run.resolver.find('relation', name)) return;
    const { cachedPlans } = run.session;
    if (name) cachedPlans.loadedTables.delete(keyFor('cache', findRelation(name, run).definition));
    else cachedPlans.clear();
    const caches = name
      ? [run.transaction.get(keyFor('cache', findRelation(name, run).definition))]
      : run.transaction.entries().filter(({ definition }) => definition.kind === 'cache');
    for (const found of caches) {
      if (!found) continue;
      requireWritable(found.definition, run);
      removeObject(found.definition, run);
    }
  });
}

/** Files are listed afresh by every statement and statistics are always kept, so only a cache can be out of date. */
export function refresh({ name, analyze }: Refresh, run: Run): Prepared {
  return command(analyze ? 'ANALYZE' : 'REFRESH', async () => {
    const cached = name && run.transaction.get(keyFor('cache', findRelation(name, run).definition));
    if (cached && !analyze) await fill(name, run);
  });
}
