import { displayName, type TableDefinition } from '../../catalog/definitions.ts';
import { type Rows, tableFromRows } from '../../catalog/table-from-rows.ts';
import { incompatibleData, insertColumnCount } from '../../errors/conditions/catalog.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Plan } from '../../plan/logical.ts';
import { outputOf } from '../../plan/output.ts';
import type { ColumnDefinition } from '../../plan/unresolved/definition.ts';
import type { Expression } from '../../plan/unresolved/expression.ts';
import type { Name } from '../../plan/unresolved/node.ts';
import type { Relation } from '../../plan/unresolved/relation.ts';
import type { Insert } from '../../plan/unresolved/statement.ts';
import { positionFinder, rejectDuplicates } from '../../types/field-names.ts';
import { asInsertTarget } from '../file-tables.ts';
import type { Run } from '../run.ts';
import { columnPositions } from './columns.ts';
import { queueFor, writableTable } from './objects.ts';
import { asDynamic, overwritesDynamically, withOverwriteMode } from './overwrite-mode.ts';
import { inPartition, inPartitionsOf, leadingValues, type StaticValues, staticValues } from './partition-clause.ts';
import { type Prepared, write } from './prepared.ts';
import { prepareDeletion } from './rewrite.ts';
import { assigned, asTableRows, defaultValue, relaxedFields, typedFor, writtenRows } from './store-assignment.ts';
import { bindTable, TableEdit } from './table-edit.ts';
import { writeTableLocation } from './write-files.ts';

export async function insert(statement: Insert, run: Run): Promise<Prepared> {
  const { overwrite, replaceWhere } = statement;
  if (overwrite || replaceWhere) await queueFor(statement.table, run);
  const table = writableTable(statement.table, run);
  const definition = await asInsertTarget(table.definition, run);
  const statics = staticValues(statement.partition, definition);
  const plan = await rowsToInsert(statement, definition, statics, run);
  const hasOpenPartition = statics.size < (definition.partitionBy?.length ?? 0);
  const dynamic = overwrite && hasOpenPartition && (statement.dynamic || overwritesDynamically(definition, run));

  if (definition.location && !replaceWhere) {
    const partition = overwrite && !dynamic && statics.size > 0 ? leadingValues(statics, definition, run) : undefined;
    const { options } = definition.location;
    const location = {
      ...definition.location,
      options: dynamic ? asDynamic(options) : withOverwriteMode(options, run),
    };
    const mode = overwrite ? 'overwrite' : 'append';
    return write('INSERT', plan, () => writeTableLocation(plan, { ...definition, location }, mode, run, partition));
  }
  const edit = new TableEdit(table, run);
  const condition = replaceWhere ?? (overwrite && !dynamic ? inPartition(statics, definition) : undefined);
  const deletion = condition && (await prepareDeletion(edit, condition, undefined, run));
  return write('INSERT', plan, async () => {
    const added = await writtenRows(await run.optimize(plan), definition.columns, run);
    if (dynamic) await (await prepareDeletion(edit, inPartitionsOf(added, definition, run), 'old', run)).run();
    else if (deletion) await deletion.run();
    else if (overwrite) edit.removeAll();
    edit.append(added);
    await edit.apply();
    return added.rows;
  });
}

/** COPY FROM. The rows pass through the same plan as those of INSERT, for its defaults and checks. */
export async function insertRows(
  name: Name,
  columns: readonly string[] | undefined,
  batches: AsyncIterable<Rows>,
  run: Run,
): Promise<Prepared> {
  const all = writableTable(name, run).definition.columns;
  const fields = relaxedFields(columns ? columnPositions(all, columns).map((position) => all[position]) : all);
  const { node } = bindTable(
    ['input'],
    fields,
    async () => run.work.hold(await tableFromRows(fields, batches, run.work)),
    run,
  );
  return insert({ kind: 'insert', table: name, columns, query: node, overwrite: false }, run);
}

async function rowsToInsert(statement: Insert, table: TableDefinition, statics: StaticValues, run: Run): Promise<Plan> {
  const { columns } = table;
  const inOrder = columns.flatMap((_, position) => (statics.has(position) ? [] : [position]));
  const listed = statement.columns && columnPositions(columns, statement.columns);
  const targets = (listed ?? inOrder).map((position) => columns[position]);
  const { plan, fields } = await run.analyze(
    statement.byName ? statement.query : typedRows(statement.query, targets, run),
  );
  const positions = statement.byName ? positionsByName(fields, table) : (listed ?? inOrder);
  rejectDuplicates([...positions, ...statics.keys()].map((position) => columns[position].name));

  // PostgreSQL gives the columns that are left over their defaults.
  const mayBeShort = !listed && run.session.settings.dialect === 'postgres';
  if (fields.length > positions.length || (fields.length < positions.length && !mayBeShort)) {
    const variant = fields.length > positions.length ? 'TOO_MANY_DATA_COLUMNS' : 'NOT_ENOUGH_DATA_COLUMNS';
    throw insertColumnCount.variant(variant, displayName(table), positions.length, fields.length);
  }
  const given = new Map<number, Expr>(outputOf(plan).map((column, i) => [positions[i], column]));
  for (const [position, value] of statics) given.set(position, run.constant(value));
  const values = columns.map((column, position) => {
    const value = given.get(position);
    return value ? assigned(value, column, run) : defaultValue(column, run);
  });
  return asTableRows(plan, values, columns);
}

function positionsByName(given: readonly Readonly<{ name: string }>[], table: TableDefinition): number[] {
  const find = positionFinder(table.columns);
  const extra = given.find(({ name }) => find(name) < 0);
  if (extra) throw incompatibleData.variant('EXTRA_COLUMNS', displayName(table), `it has no column ${extra.name}`);
  return given.map(({ name }) => find(name));
}

/** Applies `typedFor` to the rows of VALUES, or to a select list that has no star. */
function typedRows(query: Relation, targets: readonly ColumnDefinition[], run: Run): Relation {
  const typed = (row: readonly Expression[]): Expression[] =>
    row.map((value, i) => (i < targets.length ? typedFor(value, targets[i], run) : value));
  if (query.kind === 'values') return { ...query, rows: query.rows.map(typed) };
  if (query.kind === 'with' || query.kind === 'subqueryAlias')
    return { ...query, input: typedRows(query.input, targets, run) };
  if (query.kind !== 'project' || query.expressions.some(({ kind }) => kind === 'star')) return query;
  return { ...query, expressions: typed(query.expressions) };
}
