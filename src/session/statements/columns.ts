// Checks of the column names that a statement gives.

import { unresolvedColumn } from '../../errors/conditions/names.ts';
import { containsType, type DataType, type Field, structType } from '../../types/data-type.ts';
import { positionFinder, rejectDuplicates } from '../../types/field-names.ts';

type Named = Readonly<{ name: string }>;

export function columnPositions(columns: readonly Named[], names: readonly string[]): number[] {
  const find = positionFinder(columns);
  return names.map((name) => {
    if (find(name) >= 0) return find(name);
    throw unresolvedColumn(
      name,
      columns.map((column) => column.name),
    );
  });
}

/** Stored columns, and the fields inside them, are found by name. */
export function requireDistinctNames(columns: readonly Field[]): void {
  const check = (type: DataType): boolean => {
    if (type.kind === 'struct') rejectDuplicates(type.fields.map(({ name }) => name));
    return false;
  };
  containsType(structType(columns), check);
}
