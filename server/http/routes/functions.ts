import { invalidRequest } from '../../../src/errors/conditions/server.ts';
import type { Name } from '../../../src/plan/unresolved/node.ts';
import { type Api, smallResult } from '../api.ts';
import { IN_SESSION, listOf, NAMED, object, responses, text } from '../schemas.ts';
import { asNotFound, dropRoute, type Listing, type Named } from './objects.ts';

const FUNCTION_NAME = { name: { type: 'string' } };

export function functionRoutes(api: Api): void {
  const { app, sessions } = api;

  app.get<Listing>(
    '/v1/functions',
    {
      schema: {
        summary: 'List the functions',
        querystring: IN_SESSION,
        response: responses(
          200,
          object({ functions: listOf(object({ ...FUNCTION_NAME, builtIn: { type: 'boolean' } })) }, ['functions']),
        ),
      },
    },
    ({ user, query }) =>
      sessions.use(user, query.session, async (session) => {
        const list = async (origin: 'user' | 'system'): Promise<object[]> => {
          const rows = await smallResult(session, { statement: { kind: 'showObjects', objects: 'functions', origin } });
          return rows.map(([name]) => ({ name, builtIn: origin === 'system' }));
        };
        return { functions: [...(await list('user')), ...(await list('system'))] };
      }),
  );

  app.get<Named>(
    '/v1/functions/:name',
    {
      schema: {
        summary: 'Describe a function',
        params: NAMED,
        querystring: IN_SESSION,
        response: responses(
          200,
          object({ ...FUNCTION_NAME, description: text('What DESCRIBE FUNCTION EXTENDED says.') }),
        ),
      },
    },
    ({ user, query, params: { name } }) =>
      sessions.use(user, query.session, async (session) => {
        const statement = { kind: 'describe', object: 'function', name: functionName(name), extended: true } as const;
        const rows = await smallResult(session, { statement }).catch(asNotFound);
        return { name, description: rows.map(([line]) => line).join('\n') };
      }),
  );

  dropRoute(api, 'functions', 'function', (_, name) => ({ object: 'function', names: [functionName(name)] }));
}

export function functionName(written: string): Name {
  const parts = written.split('.');
  if (parts.includes('')) throw invalidRequest(`${JSON.stringify(written)} is not a name`);
  return parts;
}
