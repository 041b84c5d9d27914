import type { Logger } from 'pino';
import { notReady, shuttingDown } from '../../src/errors/conditions/server.ts';
import type { Engine } from '../../src/session/contract.ts';
import type { Logins } from '../auth/logins.ts';
import type { Client } from '../pgwire/client.ts';
import type { Limits } from './limits.ts';
import type { Metrics } from './metrics.ts';
import type { Queries } from './queries.ts';

export type TlsFiles = Readonly<{ cert: Buffer; key: Buffer }>;

/** What both ports share. */
export interface Services {
  readonly engine: Engine;
  readonly logins: Logins;
  readonly queries: Queries;
  /** The PostgreSQL clients that have logged in, by process id. */
  readonly clients: Map<number, Client>;
  readonly metrics: Metrics;
  readonly limits: Limits;
  readonly log: Logger;
  readonly tls: TlsFiles | undefined;
  phase: 'loading' | 'ready' | 'draining';
}

export function refuseUnlessReady({ phase }: Services): void {
  if (phase !== 'ready') throw phase === 'loading' ? notReady() : shuttingDown();
}

/** One of the server's two ports. */
export interface Listener {
  readonly port: number;
  /** Takes no new clients, and resolves once those that are in the middle of something have finished. */
  drain(): Promise<void>;
  /** Drops the clients that are left. */
  abort(): void;
}
