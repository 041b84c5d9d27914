// Finding, placing and removing catalog objects on behalf of a statement.

import {
  type DatabaseDefinition,
  databaseKey,
  displayName,
  GLOBAL_DATABASE,
  isRelation,
  keyFor,
  keyOf,
  type NameSpace,
  type ObjectDefinition,
  type ObjectName,
  type RelationDefinition,
  type TableDefinition,
} from '../../catalog/definitions.ts';
import type { Entry } from '../../catalog/snapshot.ts';
import {
  databaseNotFound,
  expectedTable,
  functionExists,
  relationExists,
  temporaryRelationExists,
} from '../../errors/conditions/catalog.ts';
import { tableOrViewNotFound } from '../../errors/conditions/names.ts';
import type { OnExisting, Scope } from '../../plan/unresolved/definition.ts';
import type { Name } from '../../plan/unresolved/node.ts';
import { candidates, newObjectName } from '../names.ts';
import type { Run } from '../run.ts';

export function findRelation(name: Name, run: Run): Entry<RelationDefinition> {
  const listed = candidates(name, run.session.settings.currentDatabase).at(-1);
  const entry = run.resolver.find('relation', name) ?? (listed && run.listedOnCluster.get(keyFor('relation', listed)));
  if (!entry) throw tableOrViewNotFound(name.join('.'), run.resolver.relationNames());
  return entry as Entry<RelationDefinition>;
}

export function findDatabase(name: string, run: Run): DatabaseDefinition {
  const definition = (run.transaction.get(databaseKey(name)) ?? run.listedOnCluster.get(databaseKey(name)))?.definition;
  if (definition?.kind !== 'database') throw databaseNotFound(name);
  return definition;
}

/** Call this before the first look-up of a statement that rewrites or replaces the object: see `Catalog.locks`. */
export async function queueFor(name: Name, run: Run): Promise<void> {
  const keys = candidates(name, run.session.settings.currentDatabase).map((object) => keyFor('relation', object));
  const key = keys.find((temporary) => run.transaction.hasTemporary(temporary)) ?? keys.at(-1);
  if (key && run.executing) await run.transaction.queueFor(key, run.work);
}

export function requireWritable(object: ObjectName, run: Run): void {
  if (object.database !== null) run.requireWriter();
}

/** A table that the session may change. A view of one file path is written to like a table of those files. */
export function writableTable(name: Name, run: Run): Entry<TableDefinition> {
  const { definition, segments } = findRelation(name, run);
  requireWritable(definition, run);
  if (definition.kind === 'table') return { definition, segments };
  const { plan, columns, database } = definition;
  if (plan?.kind !== 'read' || !plan.format || plan.paths.length !== 1) throw expectedTable(displayName(definition));
  const location = { path: plan.paths[0], options: plan.options };
  return {
    definition: { kind: 'table', database, name: definition.name, id: '', columns, format: plan.format, location },
    segments,
  };
}

/** The name for a new object, or undefined if there is one already and the statement is to do nothing. */
export async function claimName(
  written: Name,
  { space, scope, onExisting }: Readonly<{ space: NameSpace; scope: Scope; onExisting: OnExisting }>,
  run: Run,
): Promise<Readonly<{ name: ObjectName; existing?: ObjectDefinition }> | undefined> {
  const name = newObjectName(written, scope, run.session.settings.currentDatabase);
  const key = keyFor(space, name);
  requireWritable(name, run);
  if (run.executing) await run.transaction.queueFor(key, run.work);
  if (name.database !== null && !(scope === 'global' && name.database === GLOBAL_DATABASE))
    findDatabase(name.database, run);
  const existing = run.transaction.get(key)?.definition;
  if (!existing || onExisting === 'replace') return { name, existing };
  if (onExisting === 'ignore') return undefined;
  const taken = space === 'function' ? functionExists : scope === 'shared' ? relationExists : temporaryRelationExists;
  throw taken(displayName(name));
}

/** Puts a new version of an object, which ends any caching of the old one. */
export function putObject(entry: Entry, run: Run): void {
  removeCache(entry.definition, run);
  run.transaction.put(entry);
}

export function removeObject(definition: ObjectDefinition, run: Run): void {
  removeCache(definition, run);
  run.transaction.remove(keyOf(definition));
}

export function removeCache(definition: ObjectDefinition, run: Run): void {
  if (isRelation(definition)) run.transaction.remove(keyFor('cache', definition));
}
