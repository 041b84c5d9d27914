import { refuseUnlessReady } from '../../operations/services.ts';
import type { Api } from '../api.ts';
import { object, responses } from '../schemas.ts';

export function operationRoutes({ app, services }: Api): void {
  const health = object({ status: { type: 'string', enum: ['ready'] } }, ['status']);
  app.get(
    '/health',
    {
      config: { open: true },
      schema: { summary: 'Whether the server takes queries', security: [], response: responses(200, health) },
    },
    async () => {
      refuseUnlessReady(services);
      return { status: 'ready' };
    },
  );

  const { registry } = services.metrics;
  const exposition = { content: { 'text/plain': { schema: { type: 'string' } } } };
  app.get(
    '/metrics',
    { schema: { summary: "Counters and gauges in Prometheus's format", response: responses(200, exposition) } },
    async (_, reply) => reply.type(registry.contentType).send(await registry.metrics()),
  );
}
