// No list of a table's partitions is kept: one exists while it has rows. So adding or recovering partitions only has
// the table's files read again, and dropping one removes its rows.
import { unsupportedFeature } from '../../errors/conditions/general.ts';
import type { Name } from '../../plan/unresolved/node.ts';
import type { PartitionSpecification, Refresh, Truncate } from '../../plan/unresolved/statement.ts';
import type { Cursor } from '../cursor.ts';
import { qualifiedName } from '../names.ts';
import { ifExists, onExisting, optionalStaticPartition } from './clauses.ts';

/** What follows ALTER TABLE and the name, if it is about partitions. */
export function optionalPartitionChange(cursor: Cursor, table: Name, position: number): Refresh | Truncate | undefined {
  if (cursor.take('RECOVER', 'PARTITIONS')) return { kind: 'refresh', name: table, position };
  if (cursor.at('DROP', 'PARTITION', '(') || cursor.at('DROP', 'IF', 'EXISTS', 'PARTITION', '(')) {
    cursor.next();
    ifExists(cursor);
    const partitions = cursor.list(partition);
    cursor.take('PURGE');
    return { kind: 'truncate', table, partitions, asAlter: true, position };
  }
  if (!cursor.at('ADD', 'PARTITION', '(') && !cursor.at('ADD', 'IF', 'NOT', 'EXISTS', 'PARTITION', '('))
    return undefined;
  cursor.next();
  onExisting(cursor, false);
  while (cursor.at('PARTITION')) partition(cursor);
  if (cursor.at('LOCATION')) throw unsupportedFeature('A LOCATION for one partition').at(cursor.position);
  return { kind: 'refresh', name: table, position };
}

export function repairTable(cursor: Cursor): Refresh {
  cursor.take('MSCK');
  cursor.expect('REPAIR', 'TABLE');
  const statement = { kind: 'refresh', position: cursor.position, name: qualifiedName(cursor) } as const;
  if (cursor.takeOneOf('ADD', 'DROP', 'SYNC')) cursor.expect('PARTITIONS');
  return statement;
}

function partition(cursor: Cursor): PartitionSpecification {
  const specification = optionalStaticPartition(cursor);
  if (!specification) throw cursor.unexpected('PARTITION (…)');
  return specification;
}
