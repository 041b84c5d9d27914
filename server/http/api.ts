import type { FastifyInstance, FastifyReply } from 'fastify';
import { queryCanceled } from '../../src/errors/conditions/general.ts';
import type { Statement } from '../../src/plan/unresolved/statement.ts';
import type { Command, RunOptions, Session } from '../../src/session/contract.ts';
import { rowsOfChunk } from '../../src/storage/readers.ts';
import type { Datum } from '../../src/types/datum.ts';
import type { Identity } from '../auth/users-file.ts';
import type { RunningQuery } from '../operations/queries.ts';
import { finishing } from '../operations/queries.ts';
import type { Services } from '../operations/services.ts';
import type { RestSessions } from './sessions.ts';

declare module 'fastify' {
  interface FastifyRequest {
    user: Identity;
  }
  interface FastifyContextConfig {
    /** The route needs no token, and answers while the server starts or stops. */
    open?: boolean;
  }
}

/** What a file of routes is given. */
export type Api = Readonly<{ app: FastifyInstance; services: Services; sessions: RestSessions }>;

/** Lists the request among the running queries. It is canceled if the client leaves before the reply has ended. */
export function beginQuery(services: Services, reply: FastifyReply, session: Session, sql?: string): RunningQuery {
  const query = services.queries.begin(session, 'rest', sql);
  reply.header('firesteel-query-id', query.id);
  const cancel = (): void => {
    if (!reply.raw.writableEnded) query.cancel(queryCanceled('the client has gone'));
  };
  if (reply.raw.destroyed) cancel();
  else reply.raw.once('close', cancel);
  return query;
}

/** The rows of a statement that gives only a few. */
export async function smallResult(session: Session, command: Command, options?: RunOptions): Promise<Datum[][]> {
  const { fields, chunks } = await session.execute(command, options);
  const types = (fields ?? []).map(({ type }) => type);
  const rows: Datum[][][] = [];
  for await (const chunk of chunks) rows.push(rowsOfChunk(chunk, types));
  return rows.flat();
}

/** Runs a statement that gives no rows, listed among the running queries. */
export async function runStatement(
  services: Services,
  reply: FastifyReply,
  session: Session,
  statement: Statement,
): Promise<void> {
  const query = beginQuery(services, reply, session);
  await finishing(query, () => smallResult(session, { statement }, { signal: query.signal }));
}
