// How the console is served. test/interop/console.test.ts uses it in a browser.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { firesteel, scratchFolder, startServer } from '../support/server.ts';

const dataDir = scratchFolder();
const token = firesteel(['user', 'add', 'ana', '--data-dir', dataDir], { input: 'secret' }).stdout.trim();
const server = await startServer({ dataDir, args: ['--threads', '1'] });
after(() => server.stop());

test('serves the page and all that it links to, without a token', async () => {
  assert.ok(server.banner.includes(`Console: ${server.url}/`));
  const { body } = await server.request('GET', '/');
  const types = [];
  for (const [, path] of body.matchAll(/(?:src|href)="([^"]+)"/g)) {
    const { status, headers } = await server.request('GET', `/${path}`);
    assert.equal(status, 200, path);
    types.push(headers.get('content-type').split(';')[0]);
  }
  assert.deepEqual(types, ['image/svg+xml', 'text/css', 'text/javascript']);
  assert.match((await server.request('GET', '/console/licenses.txt')).body, /@codemirror\/view\n\nMIT License/);
  assert.equal((await server.request('GET', '/console/index.html')).status, 401);
});

test('allows the page only its own files, and a style by a nonce that is used once', async () => {
  const nonces = new Set();
  for (const { headers, body } of [await server.request('GET', '/'), await server.request('GET', '/')]) {
    const policy = headers.get('content-security-policy');
    const nonce = /nonce="(\w+)"/.exec(body)[1];
    nonces.add(nonce);
    assert.match(policy, new RegExp(`^default-src 'none'; script-src 'self'; style-src 'self' 'nonce-${nonce}';`));
    assert.match(policy, /frame-ancestors 'none'; require-trusted-types-for 'script'/);
    assert.doesNotMatch(policy, /unsafe|[*:]/);
  }
  assert.equal(nonces.size, 2);
});

test('gives the pipelines of an analyzed query as a tree', async () => {
  const explain = async (sql, mode) =>
    (await server.request('POST', '/v1/explain', { sql, mode }, { authorization: `Bearer ${token}` })).body;
  const sql = `SELECT * FROM (SELECT id % 7 AS k, count(*) FROM range(100) GROUP BY 1)
    JOIN (SELECT id % 3 AS k, sum(id) FROM range(50) GROUP BY 1) USING (k)`;
  const { pipelines } = await explain(sql, 'analyze');
  const leaves = ({ steps, after }) => (after.length ? after.flatMap((i) => leaves(pipelines[i])) : [steps[0].rows]);
  const output = pipelines.at(-1);
  assert.deepEqual(output.steps.at(-1), { label: 'Output', rows: 3 });
  assert.deepEqual(leaves(output).sort(), [100, 50]);
  assert.deepEqual(
    pipelines.flatMap(({ after }) => after).sort((a, b) => a - b),
    [...pipelines.keys()].slice(0, -1),
  );
  assert.deepEqual(Object.keys(await explain(sql, 'simple')), ['plan']);
});
