// The rows that a PARTITION clause, or a dynamic overwrite, stands for.

import { fieldsOf, type TableDefinition } from '../../catalog/definitions.ts';
import { type Segment, tableOf } from '../../catalog/segment.ts';
import { notPartitionColumn } from '../../errors/conditions/catalog.ts';
import { unsupportedFeature } from '../../errors/conditions/general.ts';
import type { Expression } from '../../plan/unresolved/expression.ts';
import type { PartitionSpecification } from '../../plan/unresolved/statement.ts';
import { operator } from '../../sql/expressions/nodes.ts';
import type { Datum } from '../../types/datum.ts';
import { positionFinder, rejectDuplicates } from '../../types/field-names.ts';
import type { Run } from '../run.ts';
import { assigned, relaxed } from './store-assignment.ts';
import { bindTable } from './table-edit.ts';

/** The values of PARTITION (…), by the position of their column. */
export type StaticValues = ReadonlyMap<number, Expression>;

export function staticValues(specification: PartitionSpecification = [], table: TableDefinition): StaticValues {
  const { columns, partitionBy = [] } = table;
  const values = new Map<number, Expression>();
  rejectDuplicates(specification.map(({ column }) => column));
  for (const { column, value } of specification) {
    const position = positionFinder(columns)(column);
    if (!partitionBy.includes(columns[position]?.name)) throw notPartitionColumn(column);
    if (value) values.set(position, { kind: 'cast', value, type: relaxed(columns[position].type) });
  }
  return values;
}

/** The values in the order of a table's folders. They must name one folder, so no level above them may be left open. */
export function leadingValues(
  statics: StaticValues,
  { columns, partitionBy = [] }: TableDefinition,
  run: Run,
): Datum[] {
  const find = positionFinder(columns);
  return partitionBy.slice(0, statics.size).map((name) => {
    const position = find(name);
    const value = statics.get(position);
    if (!value)
      throw unsupportedFeature(`Overwriting partitions of files by a later column, with no value for ${name},`);
    return run.constants.evaluate(assigned(run.constant(value), columns[position], run));
  });
}

/** Whether a row is in the partition. */
export function partitionTest(
  partition: PartitionSpecification | undefined,
  table: TableDefinition,
): Expression | undefined {
  return inPartition(staticValues(partition, table), table);
}

export function inPartition(statics: StaticValues, { columns }: TableDefinition): Expression | undefined {
  return allOf(
    [...statics].map(([i, value]) => operator('<=>', [{ kind: 'attribute', name: [columns[i].name] }, value])),
  );
}

/** Whether the row, under the alias `old`, is in a partition that `added` has rows for. */
export function inPartitionsOf(added: Segment, table: TableDefinition, run: Run): Expression {
  const fields = fieldsOf(table);
  const { node } = bindTable(['new'], fields, () => tableOf([added], fields, run.work), run);
  const same = (table.partitionBy ?? []).map((name) =>
    operator(
      '<=>',
      ['old', 'new'].map((side) => ({ kind: 'attribute', name: [side, name] })),
    ),
  );
  return {
    kind: 'subquery',
    test: 'exists',
    query: { kind: 'filter', input: node, condition: allOf(same) as Expression },
  };
}

function allOf(conditions: readonly Expression[]): Expression | undefined {
  return conditions.length > 1 ? operator('and', conditions) : conditions[0];
}
