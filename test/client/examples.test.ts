// Scripts as users run them: each starts a private server, and must end by itself.
import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { promisify } from 'node:util';
import { ConnectionException, SparkSession } from '../../client/index.ts';
import { startPrivateServer } from '../../client/transport/private-server.ts';
import { projectRoot } from '../../scripts/python-tools.ts';
import { eventually, scratchFolder } from '../support/server.ts';

const OUTPUTS = {
  'files-out': /part-00000-[^\n]*\.csv.*quarter=4.*\n\d+ readings from July/s,
  'film-ratings': /Über den Nebelpass.*only showing top 10 rows/s,
  'first-steps': /\|hills\|25.0\|NULL\|.*Three Cairns is slow going/s,
  udfs: /\|station_id\|.*\|chilly\| *\d+\|/s,
  'nested-json': /\{"product":"coffee","takings":30,"shops":\["Mill Lane Deli","Tarn Café"\]\}/,
};

/** A temporary folder of its own shows what a script leaves behind. */
function scriptOptions() {
  const temporary = scratchFolder();
  const env = { ...process.env, TMPDIR: temporary, FIRESTEEL_URL: '', NODE_TEST_CONTEXT: '' };
  return {
    options: { cwd: projectRoot, env, timeout: 120_000 },
    cleaned: () => eventually(() => readdirSync(temporary).length === 0),
  };
}

function inline(body) {
  const start =
    "import { SparkSession } from 'firesteel/client'; const spark = await SparkSession.builder.master('local').getOrCreate();";
  return ['--input-type=module', '--eval', start + body];
}

describe('scripts', { concurrency: 2 }, () => {
  for (const file of readdirSync(join(projectRoot, 'examples')).filter((name) => name.endsWith('.ts'))) {
    const name = file.slice(0, -3);
    test(`examples/${file}`, async () => {
      const { options, cleaned } = scriptOptions();
      const { stdout, stderr } = await promisify(execFile)(process.execPath, [`dist/examples/${name}.js`], options);
      assert.match(stdout, OUTPUTS[name]);
      assert.equal(stderr, '');
      await cleaned();
    });
  }

  test('the server ends with a script that is killed', async () => {
    const { options, cleaned } = scriptOptions();
    const script = spawn(
      process.execPath,
      inline('console.log(await spark.version); setInterval(() => {}, 1000);'),
      options,
    );
    assert.match(String(await once(script.stdout, 'data')), /^\d+\.\d+/);
    script.kill('SIGKILL');
    await cleaned();
  });

  test('a last statement that fails unawaited fails the script', async () => {
    const { options, cleaned } = scriptOptions();
    await assert.rejects(promisify(execFile)(process.execPath, inline("spark.sql('DROP TABLE missing');"), options), {
      code: 1,
      stderr: /TABLE_OR_VIEW_NOT_FOUND/,
    });
    await cleaned();
  });

  test('remote takes a token, which a private server requires', async (t) => {
    const { url, token, stop } = await startPrivateServer({ threads: '1' });
    t.after(stop);
    for (const wrong of [{}, { token: 'wrong' }])
      await assert.rejects(SparkSession.builder.remote(url, wrong).create(), ConnectionException);
    const spark = await SparkSession.builder.remote(url, { token }).create();
    assert.equal(await spark.range(3).count(), 3);
    await spark.stop();
  });
});
