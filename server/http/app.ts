import { once } from 'node:events';
import fastify, { type FastifyInstance, type FastifyReply, type FastifyRequest } from 'fastify';
import { invalidRequest, resourceNotFound, tooManyClients } from '../../src/errors/conditions/server.ts';
import { LOGIN_SECONDS, SPARE_SOCKETS } from '../operations/limits.ts';
import { listen } from '../operations/network.ts';
import { logIfBug } from '../operations/queries.ts';
import type { Listener, Services } from '../operations/services.ts';
import { refuseUnlessReady } from '../operations/services.ts';
import { errorBody, HttpError, statusOf, toRequestError } from './errors.ts';
import { type HostPolicy, identify, refuseForeign } from './guards.ts';
import { consoleRoutes } from './routes/console.ts';
import { functionRoutes } from './routes/functions.ts';
import { openApiRoute } from './routes/openapi.ts';
import { operationRoutes } from './routes/operation.ts';
import { putFunctionRoute } from './routes/put-function.ts';
import { putViewRoute } from './routes/put-view.ts';
import { queryRoutes } from './routes/query.ts';
import { relationRoutes } from './routes/relations.ts';
import { runningQueryRoutes } from './routes/running.ts';
import { sessionRoutes } from './routes/sessions.ts';
import { RestSessions } from './sessions.ts';
import { COMPILERS, describeMismatch } from './validation.ts';

/** The first describes those after it. */
const ROUTES = [
  openApiRoute,
  operationRoutes,
  sessionRoutes,
  queryRoutes,
  runningQueryRoutes,
  relationRoutes,
  functionRoutes,
  putViewRoute,
  putFunctionRoute,
  consoleRoutes,
];

/** While the server stops, how often connections whose request has ended are closed. */
const SWEEP_MS = 20;

export async function listenForHttp(services: Services, policy: HostPolicy, port: number): Promise<Listener> {
  const app = createApp(services, policy);
  const sessions = new RestSessions(services);
  for (const addRoutes of ROUTES) addRoutes({ app, services, sessions });
  await app.ready();

  const { server } = app;
  server.maxConnections = services.limits.connections + SPARE_SOCKETS;
  server.headersTimeout = LOGIN_SECONDS * 1000;
  return {
    port: await listen(server, policy.host, port, '--http-port'),
    async drain() {
      const sweep = setInterval(() => server.closeIdleConnections(), SWEEP_MS);
      await once(server.close(), 'close');
      clearInterval(sweep);
      sessions.closeAll();
    },
    abort: () => server.closeAllConnections(),
  };
}

function createApp(services: Services, policy: HostPolicy): FastifyInstance {
  const { limits, logins, log, tls } = services;

  function sendError(thrown: unknown, request: FastifyRequest, reply: FastifyReply): void {
    const error = toRequestError(thrown, limits);
    const status = statusOf(error);
    logIfBug(log, error);
    if (status === 401) reply.header('www-authenticate', 'Bearer');
    const sql = (request.body as { sql?: unknown } | null | undefined)?.sql;
    reply.code(status).type('application/json').send(errorBody(error, sql));
  }

  const app = fastify({
    https: tls ?? null,
    bodyLimit: limits.messageBytes,
    routerOptions: { maxParamLength: 2000 },
    schemaController: { compilersFactory: COMPILERS },
    schemaErrorFormatter: describeMismatch,
    frameworkErrors: sendError,
  }) as unknown as FastifyInstance;

  app.removeAllContentTypeParsers();
  app.addContentTypeParser('application/json', { parseAs: 'string' }, async (_: FastifyRequest, body: string) =>
    parseJson(body),
  );
  app.setErrorHandler(sendError);
  app.setNotFoundHandler(async ({ method, url }) => {
    throw new HttpError(404, resourceNotFound(`route ${method} ${url.split('?')[0]}. /openapi.json lists them`));
  });
  app.decorateRequest('user');

  let requests = 0;
  app.addHook('onRequest', async (request, reply) => {
    reply.header('x-content-type-options', 'nosniff');
    refuseForeign(request.headers, policy);
    if (request.routeOptions.config.open) return;
    refuseUnlessReady(services);
    if (requests >= limits.connections) throw tooManyClients('open requests', limits.connections);
    requests++;
    reply.raw.once('close', () => requests--);
    request.user = await identify(request, logins);
  });
  return app;
}

/** `JSON.parse` keeps `__proto__` as an ordinary key, which Fastify's own parser refuses. */
function parseJson(body: string): unknown {
  try {
    return body === '' ? undefined : JSON.parse(body);
  } catch (error) {
    throw invalidRequest(`the body is not JSON (${(error as Error).message})`);
  }
}
