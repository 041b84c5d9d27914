// What can be told of the package and the image without installing them. test/interop installs them.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { ROOT, readProjectFile, run } from '../support/project.ts';
import { scratchFolder } from '../support/server.ts';

test('no dependency has an install script that compiles', () => {
  // These only check the version of a package that npm has installed.
  const harmless = ['esbuild', 'protobufjs'];
  const { packages } = JSON.parse(readProjectFile('package-lock.json'));
  const scripted = Object.keys(packages).filter((path) => path !== '' && packages[path].hasInstallScript);
  assert.deepEqual(
    scripted.filter((path) => !harmless.includes(path.split('node_modules/').at(-1))),
    [],
  );
});

test("the image's test skips with its reason where no Docker engine runs", () => {
  const socket = join(scratchFolder(), 'docker.sock');
  const report = run([process.execPath, '--test-reporter=tap', join(ROOT, 'dist/test/interop/image.test.js')], {
    env: { DOCKER_HOST: `unix://${socket}` },
  });
  assert.ok(report.includes(`# SKIP no Docker engine runs here: there is no socket at ${socket}`), report);
});
