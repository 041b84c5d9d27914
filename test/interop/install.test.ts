// Installs the package into an empty folder, from a tarball and from a git URL, and uses each part of it.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { before, describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { launchBrowser, NO_BROWSER, openConsole } from '../support/browser.ts';
import { freshCopy, ROOT, run } from '../support/project.ts';
import { scratchFolder, startServer } from '../support/server.ts';

const PROGRAM = `
import { type DataFrame, functions as F, SparkSession } from 'firesteel/client';

const spark = await SparkSession.builder.master('local[2]').getOrCreate();
const triple = F.udf((id: number) => 3 * id, 'bigint');
const tripled: DataFrame = spark.range(5).select(triple('id').alias('n'));
const count: number = await tripled.filter(F.col('n').gt(5)).count();
console.log(count);
await spark.stop();

export function misuse(): void {
  // @ts-expect-error The types are real, not \`any\`.
  tripled.limit('ten');
}
`;

/** Compilers that only leave a mark, which also shows a build that failed without failing the install. */
const compilers = scratchFolder();
const mark = join(compilers, 'used');
for (const name of ['cc', 'c++', 'gcc', 'g++', 'clang', 'make', 'cmake']) {
  writeFileSync(join(compilers, name), `#!/bin/sh\ntouch '${mark}'\nexit 1\n`, { mode: 0o755 });
}
const env = { PATH: compilers + delimiter + process.env.PATH, npm_config_audit: 'false', npm_config_fund: 'false' };

const SOURCES = {
  'a tarball'() {
    const cwd = freshCopy();
    return join(cwd, run(['npm', 'pack'], { cwd, env }).trim().split('\n').at(-1));
  },
  'a git URL': () => `git+${pathToFileURL(freshCopy())}`,
};

for (const [name, source] of Object.entries(SOURCES)) {
  describe(`installed from ${name}`, () => {
    const cwd = scratchFolder();
    const command = join(cwd, 'node_modules/.bin/firesteel');
    const sql = (query, ...args) => run([command, 'sql', query, ...args], { cwd });
    before(() => run(['npm', 'install', '--prefix', cwd, source()], { cwd, env }));

    test('nothing was compiled, and only the product is there', () => {
      assert.ok(!existsSync(mark));
      const files = readdirSync(join(cwd, 'node_modules'), { recursive: true });
      assert.deepEqual(
        files.filter((file) => /binding\.gyp$|\.node$|^firesteel\/(dist\/)?(test|bench)$/.test(file)),
        [],
      );
      assert.ok(files.includes('firesteel/LICENSE'));
    });

    test('the command has help, prints each format, and fails on an error', () => {
      assert.match(run([command, '--help']), /serve.*\n(.|\n)*sql(.|\n)*user/);
      assert.match(sql('SELECT 6 * 7 AS answer'), /answer(.|\n)*42/);
      assert.equal(sql('SELECT 6 * 7 AS answer', '--format', 'csv').replaceAll('\r', ''), 'answer\n42\n');
      assert.deepEqual(JSON.parse(sql('SELECT 6 * 7 AS answer', '--format', 'ndjson')), { answer: 42 });
      const { status, stderr } = spawnSync(command, ['sql', 'SELECT 1 / 0'], { cwd, encoding: 'utf8' });
      assert.equal(status, 1);
      assert.match(stderr, /DIVIDE_BY_ZERO/);
    });

    test('workers, the WebAssembly kernels, Parquet and UDF processes run', () => {
      const script = `
        CREATE TEMPORARY TABLE t AS SELECT id, CAST(id % 100 AS INT) AS k FROM range(500000);
        INSERT OVERWRITE DIRECTORY 'out' USING parquet SELECT id FROM t WHERE k BETWEEN 10 AND 19;
        CREATE TEMPORARY FUNCTION one(id BIGINT) RETURNS INT LANGUAGE JAVASCRIPT AS $$ return 1 $$;
        SELECT sum(one(id)) AS n FROM parquet.\`out\``;
      assert.match(sql(script, '--threads', '2', '--format', 'ndjson'), /\{"n":50000\}\n$/);
      assert.ok(existsSync(join(cwd, 'node_modules/firesteel/dist/src/runtime/wasm/kernels.wasm')));
    });

    test('a program that uses firesteel/client passes a strict type check, and runs', () => {
      writeFileSync(join(cwd, 'program.mts'), PROGRAM);
      const flags = ['--strict', '--module', 'nodenext', '--target', 'es2022'];
      run([join(ROOT, 'node_modules/.bin/tsc'), ...flags, 'program.mts'], { cwd });
      assert.equal(run([process.execPath, 'program.mjs'], { cwd }), '3\n');
    });

    test('the console runs a query', { skip: NO_BROWSER }, async (t) => {
      const [server, browser] = await Promise.all([startServer({ command: [command], cwd }), launchBrowser()]);
      await t.test('in Chromium', async (inner) => {
        const opened = await openConsole(inner, browser, server.url);
        await opened.run('SELECT 6 * 7');
        assert.deepEqual(await opened.cells(), ['42']);
      });
      await Promise.all([server.stop(), browser.close()]);
    });
  });
}
