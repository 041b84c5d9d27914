// Follows the Dockerfile outside a container: each stage has a scratch folder that stands for its root.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, cpSync, existsSync, mkdirSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, join, resolve } from 'node:path';
import { test } from 'node:test';
import { askBothPorts, CREATE_TABLE, LOGIN, READ_TABLE } from '../support/image.ts';
import { freshCopy, readProjectFile, run } from '../support/project.ts';
import { scratchFolder, startServer } from '../support/server.ts';

const IS_ROOT = process.getuid() === 0;

/** Moves each absolute path under the stage's root. */
const rooted = ({ root }, text) => text.replace(/(?<=^|[\s="])\//g, `${root}/`);

function copy(stage, words, stages, context) {
  const from = words[0].startsWith('--from=') ? stages.get(words.shift().slice('--from='.length)).root : context;
  const target = words.pop();
  for (const source of words) {
    const destination = resolve(stage.cwd, rooted(stage, target), target.endsWith('/') ? basename(source) : '');
    cpSync(join(from, source), destination, { recursive: true, verbatimSymlinks: true });
  }
}

function build() {
  const [context, stages] = [freshCopy(), new Map()];
  const lines = readProjectFile('docker/Dockerfile').replaceAll('\\\n', '').split('\n');
  let stage = {};
  for (const [, instruction, rest] of lines.map((line) => /^([A-Z]+) (.*)/.exec(line)).filter(Boolean)) {
    const words = rest.split(/\s+/);
    if (instruction === 'FROM') {
      stage = { root: scratchFolder(), env: {} };
      chmodSync(stage.root, 0o755);
      cpSync(process.execPath, rooted(stage, '/usr/local/bin/node'), { dereference: true });
      stages.set(words[2], stage);
    } else if (instruction === 'WORKDIR') {
      stage.cwd = rooted(stage, rest);
      mkdirSync(stage.cwd, { recursive: true });
    } else if (instruction === 'COPY') copy(stage, words, stages, context);
    else if (instruction === 'RUN') {
      // Only root can give a folder away.
      run(['sh', '-c', rooted(stage, IS_ROOT ? rest : rest.replace(/-[og] \d+/g, ''))], { cwd: stage.cwd });
    } else if (instruction === 'ENV') {
      for (const [name, value] of words.map((word) => word.split('='))) stage.env[name] = rooted(stage, value);
    } else stage[instruction] = rooted(stage, rest);
  }
  return stage;
}

const image = build();
const execForm = (instruction) => JSON.parse(/\[.*\]/.exec(image[instruction])[0]);
const [uid, gid] = image.USER.split(':').map(Number);

/** As the image's user if the test can become it, and only on loopback. */
const asInImage = (env) => ({
  cwd: image.cwd,
  ...(IS_ROOT && { uid, gid }),
  env: { ...image.env, PATH: rooted(image, '/usr/local/bin'), FIRESTEEL_HOST: '127.0.0.1', ...env },
});

const exec = ([command, ...args], env = {}) =>
  spawnSync(command, args, { ...asInImage(env), encoding: 'utf8', timeout: 60_000 });

async function start(t, env) {
  const server = await startServer({ command: execForm('ENTRYPOINT'), dataDir: image.VOLUME, ...asInImage(env) });
  t.after(() => server.stop());
  return { ...server, host: '127.0.0.1' };
}

test('has a user that is not root, a volume for the data, and no build tools', () => {
  assert.notEqual(uid, 0);
  assert.deepEqual(execForm('CMD'), ['serve']);
  assert.equal(image.env.FIRESTEEL_DATA_DIR, image.VOLUME);
  assert.ok(!existsSync(rooted(image, '/opt/firesteel/node_modules/typescript')));
});

test('does not start without a password, or with a short token', () => {
  const serve = [...execForm('ENTRYPOINT'), 'serve', '--pg-port', '0', '--http-port', '0'];
  for (const [env, complaint] of [
    [{}, /Set FIRESTEEL_PASSWORD/],
    [{ ...LOGIN, FIRESTEEL_TOKEN: 'short' }, /at least 24/],
  ]) {
    const { status, stderr } = exec(serve, env);
    assert.equal(status, 1);
    assert.match(stderr, complaint);
  }
});

test('takes its login from the environment, is healthy, and keeps its tables and token', async (t) => {
  const first = await start(t, { ...LOGIN, FIRESTEEL_TOKEN: '' });
  const login = { ...LOGIN, FIRESTEEL_TOKEN: /fst_\S+/.exec(first.banner)[0] };
  await askBothPorts(first, CREATE_TABLE, login);
  assert.match((await first.request('GET', '/')).body, /<title>Firesteel/);
  assert.equal(exec(execForm('HEALTHCHECK'), { FIRESTEEL_HTTP_PORT: new URL(first.url).port }).status, 0);
  assert.equal(exec(['firesteel', 'user', 'list']).stdout, 'ana\tadmin\n');
  assert.equal(statSync(join(image.VOLUME, 'users.json')).uid, IS_ROOT ? uid : process.getuid());
  assert.equal(await first.stop('SIGTERM'), 0);

  const second = await start(t, { ...LOGIN, FIRESTEEL_TOKEN: '' });
  assert.doesNotMatch(second.banner, /fst_/);
  assert.equal(await askBothPorts(second, READ_TABLE, login), 'ana: still here');
  await second.stop('SIGTERM');

  const third = await start(t, LOGIN);
  assert.equal(await askBothPorts(third, READ_TABLE), 'ana: still here');
  assert.ok(
    ![LOGIN.FIRESTEEL_PASSWORD, LOGIN.FIRESTEEL_TOKEN].some((secret) => (third.banner + third.log()).includes(secret)),
  );
});

test('is not healthy while the server is not ready', async (t) => {
  const starting = createServer((_, response) => response.writeHead(503).end()).listen(0, '127.0.0.1');
  t.after(() => starting.close());
  await once(starting, 'listening');
  const [command, ...args] = execForm('HEALTHCHECK');
  const check = spawn(command, args, asInImage({ FIRESTEEL_HTTP_PORT: String(starting.address().port) }));
  assert.deepEqual(await once(check, 'exit'), [1, null]);
});
