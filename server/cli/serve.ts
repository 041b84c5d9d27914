import { existsSync } from 'node:fs';
import pino from 'pino';
import { invalidConfiguration, shuttingDown } from '../../src/errors/conditions/server.ts';
import { toSqlError } from '../../src/errors/to-sql-error.ts';
import type { LoadedTable } from '../../src/session/contract.ts';
import { logIfBug } from '../operations/queries.ts';
import { type RunningServer, startServer } from '../start-server.ts';
import { version } from '../version.ts';
import { type EngineFlags, engineOptions, type UsersFlags, usersFile } from './flags.ts';
import { loadTables } from './load-tables.ts';
import { printable } from './terminal.ts';

type ServeFlags = EngineFlags &
  UsersFlags &
  Readonly<{
    host: string;
    pgPort: number;
    httpPort: number;
    tlsCert?: string;
    tlsKey?: string;
    allowHost?: string[];
    maxConnections: number;
    maxMessageSize: number;
    maxUploadSize: number;
    idleTimeout: number;
    sessionTimeout: number;
    drainTimeout: number;
    logLevel: string;
  }>;

export async function serve(tableArguments: readonly string[], flags: ServeFlags): Promise<void> {
  if (flags.users && !existsSync(flags.users)) {
    throw invalidConfiguration(
      `There is no users file ${flags.users}. Make it with: firesteel user add NAME --users FILE`,
    );
  }
  const log = createLog(flags.logLevel);
  const server = await startServer({
    ...flags,
    engine: engineOptions(flags),
    usersFile: usersFile(flags),
    allowedHosts: flags.allowHost ?? [],
    limits: {
      connections: flags.maxConnections,
      messageBytes: flags.maxMessageSize,
      uploadBytes: flags.maxUploadSize,
      idleSeconds: flags.idleTimeout,
      sessionSeconds: flags.sessionTimeout,
      drainSeconds: flags.drainTimeout,
    },
    log,
  });

  const stopping = new AbortController();
  const stopRequested = new Promise<void>((resolve) => {
    const onSignal = (): void => {
      if (stopping.signal.aborted) process.exit(1);
      stopping.abort(shuttingDown());
      resolve();
    };
    process.on('SIGTERM', onSignal).on('SIGINT', onSignal);
  });
  // A slip in one query's cleanup must not take everyone's tables with it.
  process.on('unhandledRejection', (thrown) => logIfBug(log, toSqlError(thrown)));
  process.stdout.on('error', () => log.warn('standard output is closed'));

  try {
    const tables = await loadTables(server.services.engine, tableArguments, stopping.signal);
    server.services.phase = 'ready';
    process.stdout.write(banner(server, flags.host, tables));
    await stopRequested;
    log.info('stopping');
  } catch (error) {
    if (!stopping.signal.aborted) throw error;
  } finally {
    await server.stop();
  }
}

/** Lines are written in the background and in batches, and dropped if nothing reads them: a log never holds up a query. */
function createLog(level: string): pino.Logger {
  const destination = pino.destination({
    dest: 2,
    sync: false,
    minLength: 8192,
    maxLength: 2 ** 24,
    periodicFlush: 50,
  });
  return pino({ level, base: null, timestamp: pino.stdTimeFunctions.isoTime }, destination);
}

function banner(
  { services, pgPort, httpPort }: RunningServer,
  boundHost: string,
  tables: readonly LoadedTable[],
): string {
  const host = boundHost === '0.0.0.0' || boundHost === '::' ? '127.0.0.1' : boundHost;
  const url = `${services.tls ? 'https' : 'http'}://${host.includes(':') ? `[${host}]` : host}:${httpPort}`;
  const example = tables.find(({ name }) => /^[a-z_]\w*$/i.test(name));
  const body = JSON.stringify({ sql: example ? `SELECT * FROM ${example.name} LIMIT 5` : 'SELECT 1 + 1' });
  const { required } = services.logins;
  return [
    `Firesteel ${version} is ready.`,
    ...tables.map(
      ({ name, rows, fields }) => `  ${printable(name)}: ${counted(rows, 'row')}, ${counted(fields.length, 'column')}`,
    ),
    '',
    `  Console: ${url}/`,
    `  psql -h ${host} -p ${pgPort} -d spark${required ? ' -U NAME' : ''}`,
    `  curl ${url}/v1/query${required ? ' -H "Authorization: Bearer $TOKEN"' : ''} -H 'Content-Type: application/json' -d '${body}'`,
    '\n',
  ].join('\n');
}

function counted(amount: number, noun: string): string {
  return `${String(amount).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${amount === 1 ? '' : 's'}`;
}
