import { invalidRequest, resourceNotFound } from '../../../src/errors/conditions/server.ts';
import { SqlError } from '../../../src/errors/sql-error.ts';
import type { DropObject } from '../../../src/plan/unresolved/definition.ts';
import type { Name } from '../../../src/plan/unresolved/node.ts';
import type { RelationInfo, Session } from '../../../src/session/contract.ts';
import { schemaOf } from '../../results/documents.ts';
import { type Api, beginQuery, finishing, smallResult } from '../api.ts';
import { HttpError } from '../errors.ts';
import { COLUMNS, IN_SESSION, listOf, NAMED, NO_CONTENT, object, responses, text } from '../schemas.ts';

type Listing = { Querystring: { session?: string } };
type Named = Listing & { Params: { name: string } };

const RELATION = object(
  {
    name: { type: 'string' },
    database: { type: ['string', 'null'], description: "Null for a session's temporary object." },
    kind: { type: 'string', enum: ['table', 'view'] },
    scope: { type: 'string', enum: ['temporary', 'global', 'shared'] },
    schema: COLUMNS,
    comment: { type: 'string' },
  },
  ['name', 'database', 'kind', 'scope', 'schema'],
);

const FUNCTION_NAME = { name: { type: 'string' } };

export function catalogRoutes(api: Api): void {
  relationRoutes(api, 'views');
  relationRoutes(api, 'tables');
  functionRoutes(api);
}

/** As in Spark's SHOW TABLES, the tables include the views. What PUT /v1/views made is found under both. */
function relationRoutes(api: Api, collection: 'views' | 'tables'): void {
  const { app, sessions } = api;
  const listed = ({ kind }: RelationInfo): boolean => collection === 'tables' || kind === 'view';
  const present = ({ fields, ...relation }: RelationInfo): object => ({ ...relation, schema: schemaOf(fields) });
  const noun = collection === 'views' ? 'view' : 'table or view';

  app.get<Listing>(
    `/v1/${collection}`,
    {
      schema: {
        summary: collection === 'views' ? 'List the views' : 'List the tables and views',
        querystring: IN_SESSION,
        response: responses(200, object({ [collection]: listOf(RELATION) }, [collection])),
      },
    },
    ({ user, query }) =>
      sessions.use(user, query.session, async (session) => ({
        [collection]: session.listRelations().filter(listed).map(present),
      })),
  );

  app.get<Named>(
    `/v1/${collection}/:name`,
    {
      schema: {
        summary: `Describe a ${noun}`,
        params: NAMED,
        querystring: IN_SESSION,
        response: responses(200, RELATION),
      },
    },
    ({ user, query, params }) =>
      sessions.use(user, query.session, async (session) => present(findRelation(session, params.name))),
  );

  dropRoute(api, collection, noun, (session, written) => {
    const { kind, database, name } = findRelation(session, written);
    return { object: kind, names: [database === null ? [name] : [database, name]] };
  });
}

/** A temporary object hides others of its name, as in SQL. */
function findRelation(session: Session, written: string): RelationInfo {
  const wanted = written.toLowerCase();
  const current = String(session.evaluate({ kind: 'call', name: ['current_schema'], args: [] }).value);
  const relations = session.listRelations();
  const named = (database: string | null): RelationInfo | undefined =>
    relations.find((relation) => relation.database === database && relation.name.toLowerCase() === wanted);
  const found =
    named(null) ??
    named(current) ??
    relations.find(({ database, name }) => database !== null && `${database}.${name}`.toLowerCase() === wanted);
  if (!found) throw new HttpError(404, resourceNotFound(`table or view ${JSON.stringify(written)}`));
  return found;
}

function functionRoutes(api: Api): void {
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

/** Here the missing function is the resource itself, not a fault in a query. */
function asNotFound(error: unknown): never {
  throw error instanceof SqlError && error.sqlState === '42883' ? new HttpError(404, error) : error;
}

function dropRoute(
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
        const running = beginQuery(services, reply, session);
        return finishing(running, () =>
          smallResult(session, { statement }, { signal: running.signal }).catch(asNotFound),
        );
      });
      return reply.code(204).send();
    },
  );
}
