// A real PostgreSQL 15 on a free loopback port, as the reference for what clients should see.
import pg from 'pg';
import { POSTGRES_MISSING, startPostgres as start } from '../../bench/peers/postgres.ts';

/** A reason to skip a test, or false. */
export const withoutPostgres = POSTGRES_MISSING;

export type TestPostgres = Awaited<ReturnType<typeof startPostgres>>;

export async function startPostgres() {
  const { port: pgPort, stop } = await start('tester');
  return {
    pgPort,
    /** A connected node-postgres client. */
    async connect(more = {}) {
      const client = new pg.Client({ host: '127.0.0.1', port: pgPort, user: 'tester', database: 'postgres', ...more });
      client.on('error', () => {});
      await client.connect();
      return client;
    },
    stop,
  };
}
