import type { FastifyRequest } from 'fastify';
import { invalidRequest } from '../../../src/errors/conditions/server.ts';
import type { Scope } from '../../../src/plan/unresolved/definition.ts';
import type { Relation } from '../../../src/plan/unresolved/relation.ts';
import { validPlan } from '../../../src/plan/validation/command.ts';
import { zoneOf } from '../../../src/runtime/datetime/zone.ts';
import type { Session, ViewSource } from '../../../src/session/contract.ts';
import { finishing } from '../../operations/queries.ts';
import { schemaOf } from '../../results/documents.ts';
import { type Api, beginQuery } from '../api.ts';
import { type JsonSchema, readRows } from '../json-input.ts';
import {
  COLUMNS,
  listOf,
  object,
  PLAN,
  pairsOf,
  responses,
  SESSION_ID,
  TEXTS,
  type Texts,
  text,
  WARNINGS,
} from '../schemas.ts';
import { UPLOAD_FORMATS, Upload, withSavedUpload } from '../uploads.ts';

type Definition = Readonly<{
  sql?: string;
  plan?: Relation;
  rows?: readonly unknown[];
  schema?: JsonSchema;
  path?: string;
  format?: string;
  options?: Texts;
}>;

const DEFINITION = object({
  sql: text('A query.'),
  plan: PLAN,
  rows: listOf({ type: ['array', 'object'] }),
  schema: {
    description: 'For `rows`: DDL, a list of names, or a list of columns.',
    anyOf: [{ type: 'string' }, listOf({ type: 'string' }), COLUMNS],
  },
  path: text('A file, folder or glob under a --root folder.'),
  format: text('For `path`. Without it the format is worked out.'),
  options: TEXTS,
});

const SCHEMA = {
  summary: 'Create or replace a view',
  description: 'From a query, a plan, rows, a path or an uploaded file. Without `session` it is shared.',
  params: object({ name: { type: 'string', minLength: 1 } }, ['name']),
  querystring: {
    type: 'object',
    properties: { session: SESSION_ID },
    additionalProperties: text("For an upload, one of the reader's options."),
  },
  body: {
    content: {
      'application/json': { schema: DEFINITION },
      ...Object.fromEntries(
        [...UPLOAD_FORMATS.keys()].map((mediaType) => [mediaType, { schema: { description: 'The file.' } }]),
      ),
    },
  },
  response: responses(
    200,
    object({ name: { type: 'string' }, schema: COLUMNS, warnings: WARNINGS }, ['name', 'schema']),
  ),
};

type PutView = {
  Params: { name: string };
  Querystring: Record<string, string | undefined>;
  Body: Definition | Upload | undefined;
};

export function putViewRoute({ app, services, sessions }: Api): void {
  // A plugin of its own, so that no other route takes files.
  app.register(async (routes) => {
    for (const [mediaType, format] of UPLOAD_FORMATS)
      routes.addContentTypeParser(mediaType, async () => new Upload(format));

    routes.put<PutView>('/v1/views/:name', { schema: SCHEMA }, (request, reply) =>
      sessions.use(request.user, request.query.session, (session) => {
        const { name } = request.params;
        const query = beginQuery(services, reply, session);
        const { scope, view } = placeOf(name, request.query.session !== undefined);
        const options = { scope, signal: query.signal };
        return finishing(query, async () => {
          const put = (source: ViewSource): ReturnType<Session['putView']> => session.putView(view, source, options);
          const { fields, warnings } = await withSource(request, session, services.limits.uploadBytes, put);
          return { name, schema: schemaOf(fields), warnings: warnings.length > 0 ? warnings : undefined };
        });
      }),
    );
  });
}

function placeOf(name: string, inSession: boolean): Readonly<{ scope: Scope; view: string }> {
  const global = /^global_temp\.(.+)$/is.exec(name);
  return global ? { scope: 'global', view: global[1] } : { scope: inSession ? 'temporary' : 'shared', view: name };
}

async function withSource<Result>(
  { body = {}, query, raw }: FastifyRequest<PutView>,
  session: Session,
  maxBytes: number,
  use: (source: ViewSource) => Promise<Result>,
): Promise<Result> {
  const { session: _, ...options } = query;
  if (!(body instanceof Upload)) {
    // A misspelt `session` would otherwise share what was meant to be private.
    if (Object.keys(options).length > 0) throw invalidRequest('a JSON body takes no query parameter but session');
    return use(sourceOf(body, session));
  }
  return withSavedUpload(raw, maxBytes, (upload) =>
    use({ upload, format: body.format, options: pairsOf(options as Texts) }),
  );
}

function sourceOf({ sql, plan, rows, schema, path, format, options }: Definition, session: Session): ViewSource {
  if ([sql, plan, rows, path].filter((given) => given !== undefined).length !== 1) {
    throw invalidRequest('the body must have exactly one of sql, plan, rows and path');
  }
  if (schema !== undefined && !rows) throw invalidRequest('schema goes only with rows');
  if (path !== undefined) return { path, format, options: pairsOf(options) };
  if (format !== undefined || options) throw invalidRequest('format and options go only with path');
  if (rows) return readRows(rows, schema, zoneOf(session.settings.timeZone));
  return plan ? { plan: validPlan(plan) } : { sql: sql as string };
}
