import type { DataType } from '../../../../src/types/data-type.ts';
import type { Datum } from '../../../../src/types/datum.ts';
import type { Directory } from '../directory.ts';

/** A value as it is convenient to write: any integer is a number, and a time is in milliseconds. */
export type Cell = undefined | boolean | number | string | readonly Cell[];

/** By the name of the relation. A row names the columns that it has something to say about. */
export type RowMakers = Readonly<Record<string, (directory: Directory) => readonly Readonly<Record<string, Cell>>[]>>;

export function toDatum(cell: Cell, type: DataType): Datum {
  if (typeof cell === 'object') {
    const typeAt = (i: number): DataType =>
      type.kind === 'struct' ? type.fields[i].type : type.kind === 'array' ? type.element : type;
    return cell.map((item, i) => toDatum(item, typeAt(i)));
  }
  if (typeof cell !== 'number') return cell ?? null;
  if (type.kind === 'timestamp') return BigInt(Math.round(cell)) * 1000n;
  return type.kind === 'bigint' ? BigInt(cell) : type.kind === 'float' ? Math.fround(cell) : cell;
}
