import { CATALOG_NAME, type ObjectDefinition, type RelationDefinition } from '../../catalog/definitions.ts';
import { rowsIn } from '../../catalog/segment.ts';
import type { Entry } from '../../catalog/snapshot.ts';
import { unresolvedRoutine } from '../../errors/conditions/names.ts';
import { findFunction, functionNames } from '../../functions/registry.ts';
import type { ColumnDefinition } from '../../plan/unresolved/definition.ts';
import type { Name } from '../../plan/unresolved/node.ts';
import type { Describe, DescribeQuery } from '../../plan/unresolved/statement.ts';
import { databaseName, qualifierOf, scopeOf } from '../names.ts';
import type { Run } from '../run.ts';
import { columnPositions } from './columns.ts';
import { declaredType } from './create-text.ts';
import { findDatabase, findRelation } from './objects.ts';
import { listing, type Prepared } from './prepared.ts';

type Row = (string | null)[];
type Facts = Readonly<Record<string, string | undefined>>;

const COLUMN_HEADINGS = ['col_name', 'data_type', 'comment'];
const FACT_HEADINGS = ['info_name', 'info_value'];
const BLANK: Row = ['', '', ''];

export function describe({ object, name, extended, column }: Describe, run: Run): Prepared {
  if (object === 'function')
    return listing('SHOW', ['function_desc'], () => functionLines(name, extended, run).map((line) => [line]));
  if (object === 'database') {
    const database = findDatabase(databaseName(name), run);
    const facts = { 'Catalog Name': CATALOG_NAME, 'Namespace Name': database.name, Comment: database.comment ?? '' };
    return listing('SHOW', FACT_HEADINGS, () =>
      factRows(extended ? { ...facts, Properties: propertyText(database) ?? '' } : facts),
    );
  }
  const entry = findRelation(name, run);
  if (!column) return listing('SHOW', COLUMN_HEADINGS, () => relationRows(entry, extended));
  const { columns } = entry.definition;
  const [colName, dataType, comment] = columnRow(columns[columnPositions(columns, [column.join('.')])[0]]);
  return listing('SHOW', FACT_HEADINGS, () => [
    ['col_name', colName],
    ['data_type', dataType],
    ['comment', comment ?? 'NULL'],
  ]);
}

export async function describeQuery({ query }: DescribeQuery, run: Run): Promise<Prepared> {
  const { fields } = await run.analyze(query);
  return listing('SHOW', COLUMN_HEADINGS, () => fields.map(columnRow));
}

function columnRow({ name, type, comment }: ColumnDefinition): Row {
  return [name, declaredType(type), comment ?? null];
}

function factRows(facts: Facts): string[][] {
  return Object.entries(facts).flatMap(([name, value]) => (value === undefined ? [] : [[name, value]]));
}

function propertyText({ properties = [] }: ObjectDefinition): string | undefined {
  return properties.length > 0 ? `[${properties.map((pair) => pair.join('=')).join(', ')}]` : undefined;
}

function relationRows(entry: Entry<RelationDefinition>, extended: boolean): Row[] {
  const { definition } = entry;
  const columns: readonly ColumnDefinition[] = definition.columns;
  const section = (heading: readonly Row[], rows: readonly Row[]): Row[] =>
    rows.length > 0 ? [...heading, ...rows] : [];
  const partitionBy = definition.kind === 'table' ? (definition.partitionBy ?? []) : [];
  const partitions = columnPositions(columns, partitionBy).map((position) => columnRow(columns[position]));
  const details =
    extended && scopeOf(definition) === 'shared' ? factRows(detailsOf(entry)).map((row) => [...row, '']) : [];
  const defaults = columns.flatMap(({ name, type, default: text }) =>
    text === undefined ? [] : [[name, declaredType(type), text]],
  );
  return [
    ...columns.map(columnRow),
    ...section(
      [
        ['# Partition Information', '', ''],
        ['# col_name', 'data_type', 'comment'],
      ],
      partitions,
    ),
    ...section([BLANK, ['# Detailed Table Information', '', '']], details),
    ...section([BLANK, ['# Column Default Values', '', '']], defaults),
  ];
}

function detailsOf({ definition, segments }: Entry<RelationDefinition>): Facts {
  const table = definition.kind === 'table' ? definition : undefined;
  const managed = table && !table.location ? table : undefined;
  return {
    Catalog: CATALOG_NAME,
    Database: definition.database ?? undefined,
    Table: definition.name,
    Type: managed ? 'MANAGED' : table ? 'EXTERNAL' : 'VIEW',
    Provider: table?.format,
    Comment: definition.comment,
    'Table Properties': propertyText(definition),
    Statistics: managed && `${rowsIn(segments)} rows`,
    Location: managed && !managed.transient ? `tables/${managed.id}` : table?.location?.path,
    'View Text': definition.kind === 'view' ? definition.text : undefined,
  };
}

function functionLines(name: Name, extended: boolean, run: Run): string[] {
  const defined = run.resolver.find('function', name)?.definition;
  if (defined?.kind === 'function') {
    const listed = (columns: readonly ColumnDefinition[]): string =>
      `(${columns.map((column) => `${column.name} ${declaredType(column.type, true)}`).join(', ')})`;
    const { parameters, returns, returnsTable, comment, body } = defined;
    const facts = {
      Function: qualifierOf(defined).join('.'),
      Type: returnsTable ? 'TABLE' : body.form === 'aggregate' ? 'AGGREGATE' : 'SCALAR',
      Language: defined.language === 'sql' ? undefined : `JAVASCRIPT${body.form === 'vectorized' ? ' VECTORIZED' : ''}`,
      Input: 'untyped' in defined && defined.untyped ? 'any' : listed(parameters),
      Returns: returnsTable ? listed(returnsTable) : returns && declaredType(returns, true),
      Comment: comment,
      Body: extended ? body.text : undefined,
    };
    return factRows(facts).map((fact) => fact.join(': '));
  }
  const called = name.join('.').toLowerCase();
  const builtIn = findFunction(called);
  if (!builtIn || builtIn.internal) throw unresolvedRoutine(called, functionNames());
  const lines = [`Function: ${called}`, `Usage: ${called}(${builtIn.parameters.join(', ')}) - ${builtIn.summary}`];
  const examples = builtIn.examples.map(
    ({ sql, result }) => `\n      > ${sql};\n       ${result.replaceAll('\n', '\n       ')}`,
  );
  return extended ? [...lines, `Extended Usage:\n    Examples:${examples.join('')}`] : lines;
}
