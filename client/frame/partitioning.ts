import type { Relation } from '../../src/plan/unresolved/relation.ts';
import { type Many, requireCount } from '../arguments.ts';
import { type ColumnOrName, toExpression, toExpressions } from '../expressions.ts';
import { sortOrders } from './ordering.ts';

export type PartitionArguments = [count: number, ...columns: Many<ColumnOrName>] | Many<ColumnOrName>;

export function hashPartitioned(input: Relation, args: PartitionArguments): Relation {
  const [count, columns] = countAndColumns(args);
  return { kind: 'repartition', input, count, by: toExpressions(columns), shuffle: true };
}

export function rangePartitioned(input: Relation, args: PartitionArguments): Relation {
  const [count, columns] = countAndColumns(args);
  return { kind: 'repartition', input, count, by: [], ranges: sortOrders(columns), shuffle: true };
}

export function partitionedById(input: Relation, count: number, id: ColumnOrName): Relation {
  return { kind: 'repartition', input, count: partitionCount(count), by: [], id: toExpression(id), shuffle: true };
}

export function coalesced(input: Relation, count: number): Relation {
  return { kind: 'repartition', input, count: partitionCount(count), by: [], shuffle: false };
}

function countAndColumns(args: PartitionArguments): [count: number | undefined, columns: Many<ColumnOrName>] {
  const [first, ...rest] = args;
  return typeof first === 'number'
    ? [partitionCount(first), rest as Many<ColumnOrName>]
    : [undefined, args as Many<ColumnOrName>];
}

function partitionCount(count: number): number {
  return requireCount(count, 'The number of partitions', 1);
}
