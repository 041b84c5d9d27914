import type { Command, Description } from '../../src/session/contract.ts';
import type { DataType, Field } from '../../src/types/data-type.ts';
import { pgTypeWithOid } from '../values/pg-types.ts';
import type { Client } from './client.ts';
import type { Prepared } from './namespace.ts';
import { slotOf } from './parameters.ts';

const NOTHING: Description = { parameterTypes: [], fields: null };

/** Works out the types of a statement's parameters and columns. An OID of 0 leaves a parameter's type open. */
export async function prepare(
  client: Client,
  command: Command | undefined,
  oids: readonly number[],
): Promise<Prepared> {
  const declared = oids.map((oid) => pgTypeWithOid(oid)?.type);
  const { parameterTypes, fields } = command ? await describe(client, command, declared) : NOTHING;
  const length = Math.max(oids.length, parameterTypes.length);
  const slots = Array.from({ length }, (_, i) => slotOf(oids[i], parameterTypes[i]));
  return { command, sql: client.sql, slots, fields };
}

async function describe(
  { session, names }: Client,
  command: Command,
  declared: readonly (DataType | undefined)[],
): Promise<Description> {
  const { statement } = command;
  switch (statement.kind) {
    case 'declareCursor':
    case 'copyOut': {
      const inner = await session.describe({ statement: { kind: 'query', query: statement.query } }, declared);
      return { ...inner, fields: null };
    }
    case 'fetch':
    case 'executePrepared':
      return { ...NOTHING, fields: fieldsOf(names, { command, fields: null }) };
    case 'closeCursor':
    case 'deallocate':
    case 'prepare':
    case 'discard':
    case 'unlisten':
    case 'copyIn':
      return NOTHING;
    default:
      return session.describe(command, declared);
  }
}

/** FETCH and EXECUTE have the columns of whatever their name stands for now. */
export function fieldsOf(
  names: Client['names'],
  { command, fields }: Pick<Prepared, 'command' | 'fields'>,
): readonly Field[] | null {
  const statement = command?.statement;
  if (statement?.kind === 'executePrepared') return names.statements.get(statement.name)?.fields ?? null;
  if (statement?.kind !== 'fetch') return fields ?? null;
  return statement.move ? null : (names.findPortal(statement.name)?.prepared.fields ?? null);
}
