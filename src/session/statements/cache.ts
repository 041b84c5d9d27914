import { fieldsOf, keyFor, type ObjectName } from '../../catalog/definitions.ts';
import { tableOf } from '../../catalog/segment.ts';
import { expectedPersistentFunction } from '../../errors/conditions/catalog.ts';
import { unresolvedRoutine } from '../../errors/conditions/names.ts';
import { castTo } from '../../functions/binder.ts';
import { findFunction } from '../../functions/registry.ts';
import { outputOf } from '../../plan/output.ts';
import type { Name } from '../../plan/unresolved/node.ts';
import type { Cache, Refresh, RefreshFunction, Uncache } from '../../plan/unresolved/statement.ts';
import { isUrl } from '../../sources/files/path-guard.ts';
import { basisOf, pathsReadBy } from '../cache-basis.ts';
import { scopeOf } from '../names.ts';
import type { Run } from '../run.ts';
import { createView } from './create-view.ts';
import { findRelation, removeCache, removeObject, requireWritable } from './objects.ts';
import { command, type Prepared } from './prepared.ts';
import { asTableRows, checkRequired } from './store-assignment.ts';

export function cache({ name, query, text }: Cache, run: Run): Prepared {
  return command('CACHE TABLE', async () => {
    const fileChanges = run.session.engine.fileChanges.count;
    if (query) {
      const view = { kind: 'createView', name, scope: 'temporary', onExisting: 'error', query, text } as const;
      await (await createView(view, run)).run();
    }
    // The cluster could not use rows that are kept here.
    if (run.usesCluster) run.session.cachedPlans.loadedTables.add(cacheKeyOf(name, run));
    else await fill(name, fileChanges, run);
  });
}

/** A table with rows of its own is only loaded, since it stays in memory anyway. */
async function fill(name: Name, fileChanges: number, run: Run): Promise<void> {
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
  // A view that follows the types beneath it is still cached with those that it was made with.
  const values = outputOf(plan).map((column, i) =>
    castTo(column, fields[i].type, { ansi: true, timeZone: run.session.settings.timeZone }),
  );
  const segment = await run.materialize(await run.optimize(asTableRows(plan, values, fields)), fields);
  checkRequired((await segment.data(fields, run.work)).chunks, fields);
  const basis = basisOf(run, fileChanges);
  const object: ObjectName = { database: definition.database, name: definition.name };
  run.transaction.put({ definition: { kind: 'cache', ...object, transient: true, basis }, segments: [segment] });
}

export function uncache({ name, ifExists }: Uncache, run: Run): Prepared {
  return command('UNCACHE TABLE', () => {
    if (name && ifExists && !run.resolver.find('relation', name)) return;
    const { cachedPlans } = run.session;
    if (name) cachedPlans.loadedTables.delete(cacheKeyOf(name, run));
    else cachedPlans.clear();
    const caches = name
      ? [run.transaction.get(cacheKeyOf(name, run))]
      : run.transaction.entries().filter(({ definition }) => definition.kind === 'cache');
    for (const found of caches) {
      if (!found) continue;
      requireWritable(found.definition, run);
      removeObject(found.definition, run);
    }
  });
}

/** Files are listed afresh by every statement and statistics are always kept, so only a cache can be out of date. */
export function refresh({ name, path, analyze }: Refresh, run: Run): Prepared {
  return command(analyze ? 'ANALYZE' : 'REFRESH', async () => {
    const { guard, fileChanges } = run.session.engine;
    const cached = name && run.transaction.get(cacheKeyOf(name, run));
    if (analyze) return;
    // Caches of the same files may be shared, and a reader changes nothing that is.
    if (run.session.role !== 'reader') {
      if (name) for (const read of await pathsUnder(name, run)) fileChanges.note(read);
      if (path !== undefined && !isUrl(path)) fileChanges.note(guard.absolute(path));
    }
    if (cached) await fill(name, fileChanges.count, run);
  });
}

/** Functions are read from the catalog by every statement, so there is only the name to check. */
export function refreshFunction({ name }: RefreshFunction, run: Run): Prepared {
  return command('REFRESH', () => {
    const found = run.resolver.find('function', name);
    if (found && scopeOf(found.definition) === 'shared') return;
    const written = name.join('.');
    throw found || findFunction(written.toLowerCase())
      ? expectedPersistentFunction(written)
      : unresolvedRoutine(written);
  });
}

/** In a run of its own, which may bind the very caches that are about to go out of date. */
async function pathsUnder(name: Name, outer: Run): Promise<string[]> {
  const run = outer.nested();
  try {
    await run.analyze({ kind: 'table', name });
    return pathsReadBy(run);
  } finally {
    await run.work.close();
  }
}

function cacheKeyOf(name: Name, run: Run): string {
  return keyFor('cache', findRelation(name, run).definition);
}
