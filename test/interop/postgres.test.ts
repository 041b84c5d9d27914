// Plays the protocol transcripts against a real PostgreSQL 15, which shows that they expect the right replies.
import { after, before, describe, test } from 'node:test';
import { startPostgres, type TestPostgres, withoutPostgres } from '../support/postgres.ts';
import { play, TRANSCRIPTS } from '../support/transcripts.ts';
import { openWire } from '../support/wire.ts';

describe('PostgreSQL', { skip: withoutPostgres }, () => {
  let postgres: TestPostgres;
  before(async () => {
    postgres = await startPostgres();
  });
  after(() => postgres?.stop());

  for (const [name, steps] of Object.entries(TRANSCRIPTS)) {
    test(name, { timeout: 10_000 }, async () =>
      play(await openWire(postgres.pgPort, { user: 'tester', database: 'postgres' }), steps),
    );
  }
});
