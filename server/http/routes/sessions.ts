import type { Api } from '../api.ts';
import { NO_CONTENT, object, pairsOf, responses, SESSION_ID, TEXTS, type Texts } from '../schemas.ts';

export function sessionRoutes({ app, sessions }: Api): void {
  app.post<{ Body: { settings?: Texts } }>(
    '/v1/sessions',
    {
      schema: {
        summary: 'Open a session',
        description: 'A session keeps settings, temporary objects and a transaction between requests.',
        body: object({ settings: TEXTS }),
        response: responses(200, object({ id: SESSION_ID }, ['id'])),
      },
      async preValidation(request) {
        request.body ??= {};
      },
    },
    async ({ user, body }) => ({ id: sessions.create(user, pairsOf(body.settings)) }),
  );

  app.delete<{ Params: { id: string } }>(
    '/v1/sessions/:id',
    {
      schema: {
        summary: 'Close a session, and cancel its queries',
        params: object({ id: SESSION_ID }, ['id']),
        response: responses(204, NO_CONTENT),
      },
    },
    async ({ user, params }, reply) => {
      sessions.delete(user, params.id);
      return reply.code(204).send();
    },
  );
}
