import {
  countsAsView,
  displayName,
  type ObjectDefinition,
  type RelationDefinition,
} from '../../catalog/definitions.ts';
import type { Entry } from '../../catalog/snapshot.ts';
import { expectedTable, expectedView } from '../../errors/conditions/catalog.ts';
import { unsupportedFeature } from '../../errors/conditions/general.ts';
import type { Alter, TableChange } from '../../plan/unresolved/definition.ts';
import type { Name } from '../../plan/unresolved/node.ts';
import { databaseName, scopeOf } from '../names.ts';
import type { Run } from '../run.ts';
import { type ColumnChange, changeColumns, isColumnChange } from './alter-columns.ts';
import { viewDefinition } from './create-view.ts';
import {
  claimName,
  findDatabase,
  findRelation,
  putObject,
  queueFor,
  removeObject,
  requireWritable,
} from './objects.ts';
import { command, type Prepared } from './prepared.ts';

export function alter({ object, name, ifExists, changes }: Alter, run: Run): Prepared {
  if (object === 'database') {
    return command('ALTER SCHEMA', () => {
      run.requireWriter();
      putObject({ definition: changes.reduce(annotated, findDatabase(databaseName(name), run)), segments: [] }, run);
    });
  }
  return command(`ALTER ${object.toUpperCase()}`, async () => {
    await queueFor(name, run);
    if (ifExists && !run.resolver.find('relation', name)) return;
    let entry = findRelation(name, run);
    const original = entry.definition;
    requireWritable(original, run);
    if (object === 'view' && !countsAsView(original)) throw expectedView(displayName(original));

    const columnChanges = changes.filter(isColumnChange);
    if (columnChanges.length > 0) entry = await withColumnsChanged(entry, columnChanges, run);
    for (const change of changes) entry = await changed(entry, change, run);
    removeObject(original, run);
    putObject(entry, run);
  });
}

function withColumnsChanged(
  { definition, segments }: Entry<RelationDefinition>,
  changes: readonly ColumnChange[],
  run: Run,
): Promise<Entry<RelationDefinition>> {
  if (definition.kind !== 'table') throw expectedTable(displayName(definition));
  return changeColumns({ definition, segments }, changes, run);
}

async function changed(
  entry: Entry<RelationDefinition>,
  change: TableChange,
  run: Run,
): Promise<Entry<RelationDefinition>> {
  const { definition, segments } = entry;
  if (change.kind === 'rename') return { definition: await renamed(definition, change.to, run), segments };
  if (change.kind !== 'replaceQuery') return { definition: annotated(definition, change), segments };
  const { database, name, comment, properties } = definition;
  const schemaMode = definition.kind === 'view' ? definition.schemaMode : undefined;
  return {
    definition: await viewDefinition({ database, name }, { ...change, comment, properties, schemaMode }, run),
    segments: [],
  };
}

async function renamed(definition: RelationDefinition, to: Name, run: Run): Promise<RelationDefinition> {
  const { database } = definition;
  const written = to.length === 1 && database !== null ? [database, ...to] : to;
  const claim = await claimName(written, { space: 'relation', scope: scopeOf(definition), onExisting: 'error' }, run);
  if (claim?.name.database === null && database !== null) throw unsupportedFeature('Making a shared object temporary');
  return { ...definition, ...claim?.name };
}

/** Applies a change of comment or properties. */
function annotated<Definition extends ObjectDefinition>(definition: Definition, change: TableChange): Definition {
  const { properties = [] } = definition;
  switch (change.kind) {
    case 'comment':
      return { ...definition, comment: change.comment ?? undefined };
    case 'setProperties':
      return { ...definition, properties: [...new Map([...properties, ...change.properties])] };
    case 'unsetProperties':
      return { ...definition, properties: properties.filter(([key]) => !change.keys.includes(key)) };
    default:
      return definition;
  }
}
