// What the routes of views, tables and functions share.

import { SqlError } from '../../../src/errors/sql-error.ts';
import type { DropObject } from '../../../src/plan/unresolved/definition.ts';
import type { Session } from '../../../src/session/contract.ts';
import type { Api } from '../api.ts';
import { runStatement } from '../api.ts';
import { HttpError } from '../errors.ts';
import { IN_SESSION, NAMED, NO_CONTENT, responses } from '../schemas.ts';

export type Listing = { Querystring: { session?: string } };
export type Named = Listing & { Params: { name: string } };

/** Here the missing function is the resource itself, not a fault in a query. */
export function asNotFound(error: unknown): never {
  throw error instanceof SqlError && error.sqlState === '42883' ? new HttpError(404, error) : error;
}

export function dropRoute(
  { app, services, sessions }: Api,
  collection: string,
  noun: string,
  target: (session: Session, name: string) => Pick<DropObject, 'object' | 'names' | 'temporary'>,
): void {
  app.delete<Named>(
    `/v1/${collection}/:name`,
    {
      schema: {
        summary: `Drop a ${noun}`,
        params: NAMED,
        querystring: IN_SESSION,
        response: responses(204, NO_CONTENT),
      },
    },
    async ({ user, query, params }, reply) => {
      await sessions.use(user, query.session, (session) => {
        const statement: DropObject = { kind: 'dropObject', ifExists: false, ...target(session, params.name) };
        return runStatement(services, reply, session, statement).catch(asNotFound);
      });
      return reply.code(204).send();
    },
  );
}
