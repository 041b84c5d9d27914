import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { createSecureContext } from 'node:tls';
import type { Logger } from 'pino';
import { invalidConfiguration, shuttingDown } from '../src/errors/conditions/server.ts';
import type { EngineOptions } from '../src/session/contract.ts';
import { startEngine } from '../src/session/engine.ts';
import { Logins } from './auth/logins.ts';
import { listenForHttp } from './http/app.ts';
import type { Limits } from './operations/limits.ts';
import { Metrics } from './operations/metrics.ts';
import { isLoopback } from './operations/network.ts';
import { Queries } from './operations/queries.ts';
import type { Listener, Services, TlsFiles } from './operations/services.ts';
import { loadSystemCatalogs } from './pgwire/catalogs/load.ts';
import { listenForPostgres } from './pgwire/listener.ts';

export interface ServerOptions {
  readonly engine: EngineOptions;
  readonly host: string;
  readonly pgPort: number;
  readonly httpPort: number;
  readonly allowedHosts: readonly string[];
  readonly usersFile: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly limits: Limits;
  readonly log: Logger;
}

export interface RunningServer {
  /** Its `phase` is `loading` until the caller says otherwise. */
  readonly services: Services;
  readonly pgPort: number;
  readonly httpPort: number;
  stop(): Promise<void>;
}

/** How long canceled queries get to tell their clients. */
const LAST_WORDS_MS = 500;

/** Starts the engine and opens both ports. */
export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const { host, usersFile, tlsKey, limits, log } = options;
  const logins = new Logins(usersFile, log);
  if (!logins.required && !isLoopback(host)) {
    throw invalidConfiguration(
      `With no users the server listens only on loopback, not on ${host}. Add one with: firesteel user add NAME`,
    );
  }
  const tls = readTlsFiles(options);
  const clients: Services['clients'] = new Map();
  const engine = await startEngine({
    ...options.engine,
    protectedPaths: tlsKey ? [usersFile, tlsKey] : [usersFile],
    loadSystemCatalogs: () => loadSystemCatalogs({ clients: () => [...clients.values()], users: () => logins.users }),
  });
  const metrics = new Metrics();
  const queries = new Queries(log, (query) => metrics.record(query));
  const services: Services = { engine, logins, queries, clients, metrics, limits, log, tls, phase: 'loading' };
  addGauges(services);

  const listeners: Listener[] = [];
  try {
    listeners.push(await listenForPostgres(services, host, options.pgPort));
    listeners.push(await listenForHttp(services, options, options.httpPort));
  } catch (error) {
    await stop(services, listeners);
    throw error;
  }
  return { services, pgPort: listeners[0].port, httpPort: listeners[1].port, stop: () => stop(services, listeners) };
}

function readTlsFiles({ tlsCert, tlsKey }: ServerOptions): TlsFiles | undefined {
  if (!tlsCert && !tlsKey) return undefined;
  if (!tlsCert || !tlsKey) throw invalidConfiguration('TLS needs both --tls-cert and --tls-key.');
  try {
    const files = { cert: readFileSync(tlsCert), key: readFileSync(tlsKey) };
    createSecureContext(files);
    return files;
  } catch (error) {
    throw invalidConfiguration(`The TLS certificate or key cannot be used: ${(error as Error).message}.`);
  }
}

function addGauges({ metrics, queries, engine }: Services): void {
  const { arena } = engine.pool;
  metrics.gauge('queries_running', 'Statements that are running or have unread rows.', () => queries.running.size);
  metrics.gauge('queries_queued', 'Statements that wait for their turn on the threads.', () => engine.admission.queued);
  metrics.gauge('memory_used_bytes', 'Memory held by tables and queries.', () => arena.usedBytes);
  metrics.gauge('memory_limit_bytes', 'The most that tables and queries may hold.', () => arena.limitBytes);
  metrics.gauge('resident_memory_bytes', 'The resident size of the process.', () => process.memoryUsage.rss());
  metrics.gauge('heap_used_bytes', "The main thread's JavaScript heap.", () => process.memoryUsage().heapUsed);
  metrics.gauge('uptime_seconds', 'The age of the process.', () => process.uptime());
}

/** Lets work in progress finish for a while, then cancels it, then drops whoever is left. */
async function stop(services: Services, listeners: readonly Listener[]): Promise<void> {
  services.phase = 'draining';
  const drained = Promise.all(listeners.map((listener) => listener.drain()));
  const waitAtMost = (milliseconds: number): Promise<unknown> =>
    Promise.race([drained, sleep(milliseconds, null, { ref: false })]);
  await waitAtMost(services.limits.drainSeconds * 1000);
  services.queries.cancelAll(shuttingDown());
  await waitAtMost(LAST_WORDS_MS);
  for (const listener of listeners) listener.abort();
  await waitAtMost(LAST_WORDS_MS);
  await services.engine.close();
}
