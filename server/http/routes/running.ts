import { queryCanceled } from '../../../src/errors/conditions/general.ts';
import { resourceNotFound } from '../../../src/errors/conditions/server.ts';
import type { Identity } from '../../auth/users-file.ts';
import type { RunningQuery } from '../../operations/queries.ts';
import type { Api } from '../api.ts';
import { HttpError } from '../errors.ts';
import { listOf, NO_CONTENT, object, responses, text } from '../schemas.ts';

const SHOWN_SQL_LENGTH = 10_000;

const QUERY = object(
  {
    id: { type: 'string' },
    user: { type: 'string' },
    protocol: { type: 'string', enum: ['pgwire', 'rest'] },
    sql: text(`The first ${SHOWN_SQL_LENGTH} characters. A plan or an upload has none.`),
    startedAt: { type: 'string', format: 'date-time' },
    elapsedMs: { type: 'integer' },
    rows: { type: 'integer', description: 'How many rows have been read so far.' },
    progress: { type: 'number', description: 'How far the step that is running has come, from 0 to 1.' },
  },
  ['id', 'user', 'protocol', 'startedAt', 'elapsedMs', 'rows', 'progress'],
);

function isVisible({ session }: RunningQuery, user: Identity): boolean {
  return user.role === 'admin' || session.user === user.name;
}

export function runningQueryRoutes({ app, services }: Api): void {
  const { running } = services.queries;

  app.get(
    '/v1/queries',
    {
      schema: {
        summary: 'List the running queries of both ports',
        description: "An admin sees everyone's, and other users their own.",
        response: responses(200, object({ queries: listOf(QUERY) }, ['queries'])),
      },
    },
    async ({ user }) => ({
      queries: [...running.values()]
        .filter((query) => isVisible(query, user))
        .map(({ id, session, protocol, sql, startedAt, rows }) => ({
          id,
          user: session.user,
          protocol,
          sql: sql?.slice(0, SHOWN_SQL_LENGTH),
          startedAt: new Date(startedAt).toISOString(),
          elapsedMs: Date.now() - startedAt,
          rows,
          progress: session.progress,
        })),
    }),
  );

  app.delete<{ Params: { id: string } }>(
    '/v1/queries/:id',
    {
      schema: {
        summary: 'Cancel a query',
        params: object({ id: { type: 'string' } }, ['id']),
        response: responses(204, NO_CONTENT),
      },
    },
    async ({ user, params }, reply) => {
      const query = running.get(params.id);
      if (!query || !isVisible(query, user)) throw new HttpError(404, resourceNotFound(`running query ${params.id}`));
      query.cancel(queryCanceled(`${user.name} asked for it`));
      return reply.code(204).send();
    },
  );
}
