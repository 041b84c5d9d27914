import { createServer } from 'node:net';
import { createSecureContext } from 'node:tls';
import { shuttingDown } from '../../src/errors/conditions/server.ts';
import { SPARE_SOCKETS } from '../operations/limits.ts';
import { listen } from '../operations/network.ts';
import type { Listener, Services } from '../operations/services.ts';
import { Connection, type Port } from './connection.ts';

export async function listenForPostgres(services: Services, host: string, portNumber: number): Promise<Listener> {
  const port: Port = { services, secureContext: services.tls && createSecureContext(services.tls) };
  const open = new Map<Connection, Promise<unknown>>();
  let lastProcessId = 0;

  const server = createServer({ noDelay: true, keepAlive: true, keepAliveInitialDelay: 60_000 }, (socket) => {
    lastProcessId = (lastProcessId % 0x7fffffff) + 1;
    const connection = new Connection(socket, lastProcessId, port);
    open.set(
      connection,
      connection.serve().then(() => open.delete(connection)),
    );
  });
  server.maxConnections = services.limits.connections + SPARE_SOCKETS;
  services.metrics.gauge('connections', 'PostgreSQL clients that are logged in.', () => services.clients.size);
  const bound = await listen(server, host, portNumber, '--pg-port');
  server.on('error', (error) => services.log.error({ code: (error as NodeJS.ErrnoException).code }, 'accept failed'));

  return {
    port: bound,
    async drain() {
      server.close();
      for (const connection of open.keys()) connection.endIfIdle();
      await Promise.all(open.values());
    },
    abort() {
      for (const connection of open.keys()) connection.terminate(shuttingDown());
    },
  };
}
