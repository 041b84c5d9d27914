import fastify, { type RouteOptions } from 'fastify';
import { version } from '../../version.ts';
import type { Api } from '../api.ts';
import { responses } from '../schemas.ts';
import { COMPILERS } from '../validation.ts';

/** The generator takes a tenth of the server's start to load, so it waits for the first request. */
export function openApiRoute({ app }: Api): void {
  const routes: RouteOptions[] = [];
  app.addHook('onRoute', ({ method, url, schema, handler }) => {
    // Fastify adds a HEAD route for each GET.
    if (method !== 'HEAD') routes.push({ method, url, schema, handler });
  });

  let description: Promise<object> | undefined;
  const anyObject = { type: 'object', additionalProperties: true };
  app.get(
    '/openapi.json',
    {
      config: { open: true },
      schema: { summary: 'This description', security: [], response: responses(200, anyObject) },
    },
    () => {
      description ??= describe(routes);
      return description;
    },
  );
}

/** The generator sees only routes that are added after it, so they go into an app that never listens. */
async function describe(routes: readonly RouteOptions[]): Promise<object> {
  const copy = fastify({ schemaController: { compilersFactory: COMPILERS } });
  await copy.register(import('@fastify/swagger'), {
    openapi: {
      openapi: '3.1.0',
      info: { title: 'Firesteel', version },
      components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
      security: [{ token: [] }, {}],
    },
  });
  for (const route of routes) copy.route(route);
  await copy.ready();
  return copy.swagger();
}
