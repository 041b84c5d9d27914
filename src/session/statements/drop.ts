import { DEFAULT_DATABASE, databaseKey, displayName } from '../../catalog/definitions.ts';
import { databaseNotEmpty, functionNotFound, wrongObjectKind } from '../../errors/conditions/catalog.ts';
import { unsupportedFeature } from '../../errors/conditions/general.ts';
import type { DropObject } from '../../plan/unresolved/definition.ts';
import type { Name } from '../../plan/unresolved/node.ts';
import { databaseName, scopeOf } from '../names.ts';
import type { Run } from '../run.ts';
import { findDatabase, findRelation, queueFor, removeObject, requireWritable } from './objects.ts';
import { command, type Prepared } from './prepared.ts';
import { dropVariable } from './variables.ts';

type Dropper = (name: Name, statement: DropObject, run: Run) => void | Promise<void>;

const DROPPERS: Readonly<Record<DropObject['object'], Dropper>> = {
  table: dropRelation,
  view: dropRelation,
  database: dropDatabase,
  function: dropFunction,
  variable: dropVariable,
};

export function drop(statement: DropObject, run: Run): Prepared {
  const { object, names } = statement;
  return command(`DROP ${object === 'database' ? 'SCHEMA' : object.toUpperCase()}`, async () => {
    for (const name of names) await DROPPERS[object](name, statement, run);
  });
}

async function dropRelation(name: Name, { object, ifExists }: DropObject, run: Run): Promise<void> {
  await queueFor(name, run);
  if (ifExists && !run.resolver.find('relation', name)) return;
  const { definition } = findRelation(name, run);
  requireWritable(definition, run);
  const eitherWord = definition.kind === 'table' ? definition.madeAsView : scopeOf(definition) !== 'shared';
  if (definition.kind !== object && !eitherWord)
    throw wrongObjectKind(displayName(definition), definition.kind, 'DROP');
  removeObject(definition, run);
}

function dropDatabase(written: Name, { ifExists, cascade }: DropObject, run: Run): void {
  const name = databaseName(written);
  run.requireWriter();
  if (name === DEFAULT_DATABASE) throw unsupportedFeature.variant('DROP_DATABASE', 'Dropping the default database');
  if (ifExists && !run.transaction.get(databaseKey(name))) return;
  const database = findDatabase(name, run);
  const contents = run.transaction.entries().filter(({ definition }) => definition.database === name);
  if (contents.length > 0 && !cascade) throw databaseNotEmpty(name);
  for (const { definition } of contents) removeObject(definition, run);
  removeObject(database, run);
}

function dropFunction(name: Name, { ifExists, temporary }: DropObject, run: Run): void {
  const definition = run.resolver.find('function', name)?.definition;
  if (definition && !(temporary && definition.database !== null)) {
    requireWritable(definition, run);
    removeObject(definition, run);
  } else if (!ifExists) throw functionNotFound(name.join('.'));
}
