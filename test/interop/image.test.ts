// Builds the image, and queries a container of it. image-steps.test.ts needs no Docker engine.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { askBothPorts, CREATE_TABLE, LOGIN, READ_TABLE } from '../support/image.ts';
import { ROOT, run } from '../support/project.ts';

/** An engine that DOCKER_HOST names on the network is taken to be there. */
function missingEngine() {
  const { DOCKER_HOST, XDG_RUNTIME_DIR = '/run' } = process.env;
  if (DOCKER_HOST && !DOCKER_HOST.startsWith('unix://')) return false;
  const sockets = DOCKER_HOST
    ? [DOCKER_HOST.slice('unix://'.length)]
    : ['/var/run', XDG_RUNTIME_DIR, join(homedir(), '.docker/run')].map((folder) => join(folder, 'docker.sock'));
  return !sockets.some(existsSync) && `no Docker engine runs here: there is no socket at ${sockets.join(' or ')}`;
}

function loadTestcontainers() {
  const cwd = join(ROOT, 'docker/test');
  run(['npm', 'ci', '--ignore-scripts', '--no-audit', '--no-fund'], { cwd });
  return createRequire(join(cwd, 'package.json'))('testcontainers');
}

test('the image serves both ports as non-root, and keeps its tables', { skip: missingEngine() }, async (t) => {
  const { GenericContainer, Wait } = loadTestcontainers();
  const image = await GenericContainer.fromDockerfile(ROOT, 'docker/Dockerfile').build();
  const container = await image
    .withEnvironment(LOGIN)
    .withExposedPorts(5433, 8433)
    .withWaitStrategy(Wait.forHealthCheck())
    .start();
  t.after(() => container.stop());
  const address = () => ({
    host: container.getHost(),
    pgPort: container.getMappedPort(5433),
    url: `http://${container.getHost()}:${container.getMappedPort(8433)}`,
  });

  assert.equal((await container.exec(['id', '-u'])).output.trim(), '1000');
  assert.match((await container.exec(['firesteel', 'user', 'list'])).output, /ana\tadmin/);
  assert.match(await (await fetch(address().url)).text(), /<title>Firesteel/);
  await askBothPorts(address(), CREATE_TABLE);
  await container.restart();
  assert.equal(await askBothPorts(address(), READ_TABLE), 'ana: still here');
});
