// The statements that only DataFrames make.
import { GLOBAL_DATABASE, keyFor } from '../../catalog/definitions.ts';
import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { tableOrViewNotFound } from '../../errors/conditions/names.ts';
import type { Relation } from '../../plan/unresolved/relation.ts';
import type { Checkpoint, DropTemporaryView, InputFiles, Inspect, Persist } from '../../plan/unresolved/statement.ts';
import { BOOLEAN, field, INT } from '../../types/data-type.ts';
import { storeRows } from '../data-frames/stored-rows.ts';
import type { Run } from '../run.ts';
import { removeObject, requireWritable } from './objects.ts';
import { command, listing, type Prepared } from './prepared.ts';

export function persist({ query, keep }: Persist, { session: { cachedPlans } }: Run): Prepared {
  return command(keep ? 'CACHE' : 'UNCACHE', () => (keep ? cachedPlans.add(query) : cachedPlans.remove(query)));
}

export function checkpoint({ id, query }: Checkpoint, run: Run): Prepared {
  const { checkpoints } = run.session;
  return command('CHECKPOINT', async () => {
    if (!query) checkpoints.release(id);
    checkpoints.sweep(run.transaction);
    if (query) checkpoints.put(id, await storeRows(query, run));
  });
}

export async function inputFiles({ query }: InputFiles, run: Run): Promise<Prepared> {
  if (run.usesCluster) throw unsupportedFeature('Listing the files that a cluster reads');
  run.dataFrames.ignoreCaches();
  await run.analyze(query);
  return listing('SHOW', ['url'], async () => {
    const urls = (await run.tables.openSources()).flatMap((source) => source.fileUrls ?? []);
    return [...new Set(urls)].filter(Boolean).map((url) => [url]);
  });
}

export async function inspect({ query }: Inspect, run: Run): Promise<Prepared> {
  run.executing = false;
  const { fields, partitions } = await run.analyze(query);
  const row = [JSON.stringify(fields), partitions()?.count ?? 1, isCached(query, run)];
  return listing('SHOW', ['fields', field('partitions', INT), field('cached', BOOLEAN)], () => [row]);
}

function isCached(query: Relation, { session: { cachedPlans }, resolver, transaction }: Run): boolean {
  const named = query.kind === 'table' ? resolver.find('relation', query.name) : undefined;
  const key = named && keyFor('cache', named.definition);
  return Boolean(cachedPlans.find(query) || (key && (transaction.get(key) || cachedPlans.loadedTables.has(key))));
}

export function dropTemporaryView({ name, global }: DropTemporaryView, run: Run): Prepared {
  return command('DROP VIEW', () => {
    const entry = run.transaction.get(keyFor('relation', { database: global ? GLOBAL_DATABASE : null, name }));
    if (!entry) throw tableOrViewNotFound(name, []);
    requireWritable(entry.definition, run);
    removeObject(entry.definition, run);
  });
}
