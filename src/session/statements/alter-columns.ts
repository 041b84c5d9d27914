import type { TableDefinition } from '../../catalog/definitions.ts';
import { tableOf, unlessEmpty } from '../../catalog/segment.ts';
import type { Entry } from '../../catalog/snapshot.ts';
import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { outputOf } from '../../plan/output.ts';
import type { ColumnDefinition, TableChange } from '../../plan/unresolved/definition.ts';
import { positionFinder } from '../../types/field-names.ts';
import type { Run } from '../run.ts';
import { columnPositions, requireDistinctNames } from './columns.ts';
import {
  assigned,
  asTableRows,
  checkRequired,
  defaultValue,
  withCheckedDefault,
  writtenRows,
} from './store-assignment.ts';
import { TableEdit } from './table-edit.ts';

export type ColumnChange = Extract<TableChange, { column: unknown }>;

/** A column, and where it was before. A new one has no `from`. */
type Slot = ColumnDefinition & Readonly<{ from?: number }>;

export function isColumnChange(change: TableChange): change is ColumnChange {
  return 'column' in change;
}

/** A change of names, types or order writes the rows again, so that a table's files always have its schema. */
export async function changeColumns(
  table: Entry<TableDefinition>,
  changes: readonly ColumnChange[],
  run: Run,
): Promise<Entry<TableDefinition>> {
  const { columns: old, location, partitionBy: oldPartitions = [] } = table.definition;
  const start: readonly Slot[] = old.map((column, from) => ({ ...column, from }));
  const isPartition = ({ from }: Slot): boolean => from !== undefined && oldPartitions.includes(old[from].name);
  // As in Spark, a new column comes before the partition columns.
  const endOfData = (current: readonly Slot[]): number => current.findLastIndex((slot) => !isPartition(slot)) + 1;
  const slots = changes.reduce((current, change) => applied(current, change, endOfData(current), run), start);
  const columns = slots.map(({ from: _, ...column }) => column);
  if (columns.length === 0) throw unsupportedFeature('A table without columns');
  requireDistinctNames(columns);
  const partitionBy = table.definition.partitionBy?.map((name) => {
    const slot = slots.find(({ from }) => from !== undefined && old[from].name === name);
    if (!slot) throw unsupportedFeature('Dropping a partition column');
    return slot.name;
  });
  const definition = { ...table.definition, columns, partitionBy };

  const kept = slots.filter(({ from }) => from !== undefined);
  const keepsOld = old.every(
    ({ name, type }, i) => kept[i]?.from === i && kept[i].name === name && kept[i].type === type,
  );
  if (location) {
    // CSV finds its columns by position.
    const stored = slots.filter((slot) => !isPartition(slot));
    const addsAtEnd = stored.every(({ from }, i) => from === undefined || i === 0 || stored[i - 1].from !== undefined);
    if (!keepsOld || !addsAtEnd || columns.some(({ nullable }) => !nullable))
      throw unsupportedFeature('In a table of files, a change to columns other than adding one');
    if (slots.some((slot) => slot.from === undefined && slot.default !== undefined))
      throw unsupportedFeature('In a table of files, a DEFAULT for the rows that a new column finds there');
    return { definition, segments: [] };
  }
  if (!keepsOld || slots.length > old.length) return { definition, segments: await rewritten(table, slots, run) };
  if (columns.some(({ nullable }, i) => !nullable && old[i].nullable)) {
    checkRequired((await tableOf(table.segments, old, run.work)).chunks, columns);
  }
  return { definition, segments: table.segments };
}

async function rewritten(table: Entry<TableDefinition>, slots: readonly Slot[], run: Run): Promise<Entry['segments']> {
  const { plan } = await run.analyze(new TableEdit(table, run).bind().node);
  const old = outputOf(plan);
  const values = slots.map((slot) =>
    slot.from === undefined ? defaultValue(slot, run) : assigned(old[slot.from], slot, run),
  );
  const segment = await writtenRows(await run.optimize(asTableRows(plan, values, slots)), slots, run);
  return unlessEmpty(segment);
}

/** A new column goes to `end`, unless the change places it. */
function applied(slots: readonly Slot[], change: ColumnChange, end: number, run: Run): readonly Slot[] {
  if (change.kind === 'addColumn') {
    if (change.ifNotExists && positionFinder(slots)(change.column.name) >= 0) return slots;
    return placed(slots, withCheckedDefault(change.column, run), change, end);
  }
  if (change.kind === 'dropColumn' && change.ifExists && positionFinder(slots)(change.column) < 0) return slots;
  const [position] = columnPositions(slots, [change.column]);
  const slot = slots[position];
  if (change.kind === 'dropColumn') return slots.toSpliced(position, 1);
  if (change.kind === 'renameColumn') return slots.with(position, { ...slot, name: change.to });

  const { type = slot.type, nullable = slot.nullable, comment = slot.comment, default: text = slot.default } = change;
  const altered = { ...slot, type, nullable, comment: comment ?? undefined, default: text ?? undefined };
  const checked = change.default || change.type ? withCheckedDefault(altered, run) : altered;
  return placed(slots.toSpliced(position, 1), checked, change, position);
}

function placed(
  slots: readonly Slot[],
  slot: Slot,
  place: Readonly<{ first?: boolean; after?: string }>,
  otherwise: number,
): Slot[] {
  const position = place.first
    ? 0
    : place.after === undefined
      ? otherwise
      : columnPositions(slots, [place.after])[0] + 1;
  return slots.toSpliced(position, 0, slot);
}
