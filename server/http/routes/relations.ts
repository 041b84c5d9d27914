import { resourceNotFound } from '../../../src/errors/conditions/server.ts';
import type { RelationInfo, Session } from '../../../src/session/contract.ts';
import { schemaOf } from '../../results/documents.ts';
import type { Api } from '../api.ts';
import { HttpError } from '../errors.ts';
import { COLUMNS, IN_SESSION, listOf, NAMED, object, responses } from '../schemas.ts';
import { dropRoute, type Listing, type Named } from './objects.ts';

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

export function relationRoutes(api: Api): void {
  collectionRoutes(api, 'views');
  collectionRoutes(api, 'tables');
}

/** As in Spark's SHOW TABLES, the tables include the views. What PUT /v1/views made is found under both. */
function collectionRoutes(api: Api, collection: 'views' | 'tables'): void {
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
