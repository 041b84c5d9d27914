// One server for the tests of a file, and a session for each of them.
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { SparkSession } from '../../client/index.ts';
import { EXAMPLE_DATA, scratchFolder, startServer, type TestServer } from '../support/server.ts';
import { contextOf, SETTINGS } from './steps/step.ts';

export const folder = scratchFolder();
export let server: TestServer;
let folders = 0;

before(async () => {
  server = await startServer({ args: ['--root', folder, '--root', EXAMPLE_DATA, '--threads', '2'] });
});
after(() => server.stop());

/** A test with a session and a folder of its own. */
export function inSession(name, body) {
  test(name, async (t) => {
    const spark = await SparkSession.builder.remote(server.url).config(SETTINGS).create();
    t.after(() => spark.stop());
    await body(spark, join(folder, String(folders++)), t);
  });
}

export function check(name, body) {
  inSession(name, (spark, own, t) => body(contextOf(spark, own), t));
}

export const lines = async (frame) => (await frame.collect()).map((row) => [...row].join());
