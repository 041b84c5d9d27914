import {
  CATALOG_NAME,
  countsAsView,
  displayName,
  GLOBAL_DATABASE,
  type ObjectDefinition,
  type RelationDefinition,
} from '../../catalog/definitions.ts';
import { notPartitionColumn } from '../../errors/conditions/catalog.ts';
import { functionNames } from '../../functions/registry.ts';
import type { Expression } from '../../plan/unresolved/expression.ts';
import type { Name } from '../../plan/unresolved/node.ts';
import type { ShowObjects, ShowTable } from '../../plan/unresolved/statement.ts';
import { partitionFolder } from '../../sources/partitions.ts';
import { BOOLEAN, field, STRING } from '../../types/data-type.ts';
import { databaseName, matchesPattern, qualifierOf, scopeOf } from '../names.ts';
import type { Run } from '../run.ts';
import { createStatement } from './create-text.ts';
import { findDatabase, findRelation } from './objects.ts';
import { partitionTest } from './partition-clause.ts';
import { listing, type Prepared } from './prepared.ts';

export function showObjects(statement: ShowObjects, run: Run): Prepared {
  const { objects, pattern, origin } = statement;
  const { currentDatabase } = run.session.settings;
  const names = (column: string, all: () => readonly string[]): Prepared =>
    listing('SHOW', [column], () =>
      all()
        .filter((name) => matchesPattern(name, pattern))
        .sort()
        .map((name) => [name]),
    );
  const ofKind = (...kinds: ObjectDefinition['kind'][]): ObjectDefinition[] =>
    run.listedEntries().flatMap(({ definition }) => (kinds.includes(definition.kind) ? [definition] : []));
  const visible = (...kinds: ObjectDefinition['kind'][]): ObjectDefinition[] => {
    const database = databaseName(statement.database ?? [currentDatabase]);
    if (database !== GLOBAL_DATABASE) findDatabase(database, run);
    return ofKind(...kinds).filter((found) => found.database === null || found.database === database);
  };

  switch (objects) {
    case 'catalogs':
      return names('catalog', () => [CATALOG_NAME]);
    case 'currentDatabase':
      return listing('SHOW', ['catalog', 'namespace'], () => [[CATALOG_NAME, currentDatabase]]);
    case 'databases':
      return names('namespace', () => ofKind('database').map(({ name }) => name));
    case 'functions':
      return listing('SHOW', ['function'], () => {
        const builtIn = origin === 'user' ? [] : functionNames().map((name) => [name]);
        const defined = origin === 'system' ? [] : visible('function').map(qualifierOf);
        const matching = [...builtIn, ...defined].filter((name) => matchesPattern(name.at(-1) ?? '', pattern));
        return matching
          .map((name) => name.join('.'))
          .sort()
          .map((name) => [name]);
      });
    default:
      return listing(
        'SHOW',
        ['namespace', objects === 'tables' ? 'tableName' : 'viewName', field('isTemporary', BOOLEAN)],
        () =>
          visible('table', 'view')
            .filter((found) => objects === 'tables' || countsAsView(found))
            .filter(({ name }) => matchesPattern(name, pattern))
            .sort(
              (a, b) =>
                Number(a.database === null) - Number(b.database === null) ||
                (a.name.toLowerCase() < b.name.toLowerCase() ? -1 : 1),
            )
            .map((found) => [found.database ?? '', found.name, scopeOf(found) !== 'shared']),
      );
  }
}

export function showTable({ table, aspect, key, partition }: ShowTable, run: Run): Prepared {
  const { definition } = findRelation(table, run);
  const { properties = [] } = definition;
  switch (aspect) {
    case 'columns':
      return listing('SHOW', ['col_name'], () => definition.columns.map(({ name }) => [name]));
    case 'create':
      return listing('SHOW', ['createtab_stmt'], () => [[createStatement(definition)]]);
    case 'partitions':
      return listing('SHOW', ['partition'], () => partitions(table, definition, partition, run));
    case 'properties': {
      const missing = `${displayName(definition)} has no property ${key}`;
      const rows = key === undefined ? properties.toSorted() : [[key, new Map(properties).get(key) ?? missing]];
      return listing('SHOW', ['key', 'value'], () => rows);
    }
  }
}

async function partitions(
  name: Name,
  definition: RelationDefinition,
  within: ShowTable['partition'],
  run: Run,
): Promise<string[][]> {
  if (definition.kind !== 'table' || !definition.partitionBy) throw notPartitionColumn('any column');
  const columns = definition.partitionBy;
  const table = { kind: 'table', name } as const;
  const condition = partitionTest(within, definition);
  const expressions = columns.map(
    (column): Expression => ({ kind: 'cast', value: { kind: 'attribute', name: [column] }, type: STRING }),
  );
  const { plan, fields } = await run.analyze({
    kind: 'deduplicate',
    input: { kind: 'project', input: condition ? { kind: 'filter', input: table, condition } : table, expressions },
  });
  const rows = await run.rows(await run.optimize(plan), fields);
  const folders = rows.map((row) =>
    row.map((value, i) => partitionFolder(columns[i], value as string | null)).join('/'),
  );
  return [...new Set(folders)].sort().map((folder) => [folder]);
}
