// Runs the manual's examples, and checks the commands and links of the rest. docs/contributing.md has the marks.
import assert from 'node:assert/strict';
import { cpSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { test } from 'node:test';
import { transform } from 'esbuild';
import { withSettingsTable } from '../../scripts/settings-reference.ts';
import { findOnPath, ROOT, readProjectFile, run } from '../support/project.ts';
import { BIN, firesteel, scratchFolder, startServer } from '../support/server.ts';
import { PAGES } from './pages.ts';

const { scripts } = JSON.parse(readProjectFile('package.json'));

/** A folder like a clone's, with the package installed, and the server of `npm start` running in it. */
async function openWorkspace(t) {
  const cwd = scratchFolder();
  const tools = join(cwd, 'node_modules/.bin');
  mkdirSync(tools, { recursive: true });
  cpSync(join(ROOT, 'examples'), join(cwd, 'examples'), { recursive: true });
  symlinkSync(ROOT, join(cwd, 'node_modules/firesteel'));
  symlinkSync(join(ROOT, 'dist'), join(cwd, 'dist'));
  writeFileSync(join(tools, 'firesteel'), `#!/bin/sh\nexec '${process.execPath}' '${BIN}' "$@"\n`, { mode: 0o755 });
  writeFileSync(join(cwd, '.curlrc'), 'fail-with-body\nsilent\nshow-error\n');

  const server = await startServer({ cwd, args: [...scripts.start.split(' serve ')[1].split(' '), '--threads', '1'] });
  t.after(() => server.stop());
  const session = (await server.request('POST', '/v1/sessions', {})).body.id;
  const env = {
    PATH: tools + delimiter + process.env.PATH,
    CURL_HOME: cwd,
    PGHOST: '127.0.0.1',
    PGPORT: server.pgPort,
  };
  const withPorts = (code) =>
    code.replace(/\b(5433|8433)\b/g, (port) => (port === '5433' ? server.pgPort : new URL(server.url).port));
  const execute = (command) => run(command, { cwd, env, timeout: 120_000 });

  /** Each runs one language, and gives what it printed. */
  return {
    async sql(code) {
      const { error, rows } = await server.query(code, { session, values: 'show' });
      assert.equal(error, undefined, `${code}${error?.message}`);
      return rows.map((row) => row.join(' ')).join('\n');
    },
    sh: (code) => execute(['bash', '-euo', 'pipefail', '-c', withPorts(code)]),
    async ts(code) {
      writeFileSync(join(cwd, 'example.mjs'), (await transform(withPorts(code), { loader: 'ts' })).code);
      return execute([process.execPath, 'example.mjs']);
    },
  };
}

/** A page's TypeScript is one module, which runs where its last block stands. */
function stepsOf(examples) {
  const module = examples.filter(({ language }) => language === 'ts');
  return examples
    .filter((example) => example.language !== 'ts' || example === module.at(-1))
    .map((example) => (example.language === 'ts' ? module : [example]));
}

const squeezed = (text) => text.replace(/\s+/g, ' ').trim();

for (const { path, examples } of PAGES.filter((page) => page.examples.length > 0)) {
  test(`the examples of ${path} run`, async (t) => {
    const languages = await openWorkspace(t);
    for (const blocks of stepsOf(examples)) {
      const code = blocks.map((block) => block.code).join('\n');
      const missing = ['psql', 'curl'].find((tool) => code.includes(`${tool} `) && !findOnPath(tool));
      await t.test(code.split('\n')[0].slice(0, 80), { skip: missing && `${missing} is not installed` }, async () => {
        const printed = await languages[blocks[0].language](code);
        for (const { output } of blocks) assert.ok(squeezed(printed).includes(squeezed(output)), printed);
      });
    }
  });
}

test('each npm script, built file and flag that a page names exists', () => {
  const help = [['serve'], ['sql'], ['user', 'add']].map((words) => firesteel([...words, '--help']).stdout).join();
  for (const { path, text } of PAGES) {
    for (const [, name] of text.matchAll(/npm run (?:--\S+ )?([\w:-]+)/g))
      assert.ok(name in scripts, `${path}: ${name}`);
    for (const [, file] of text.matchAll(/node (dist\/[\w/.-]+js)/g))
      assert.ok(existsSync(join(ROOT, file)), `${path}: ${file}`);
    for (const [command] of text.matchAll(/firesteel (serve|sql|user)\b[^`\n]*/g)) {
      for (const [flag] of command.matchAll(/ --[a-z-]+/g)) assert.ok(help.includes(`${flag} `), `${path}:${flag}`);
    }
  }
});

test('the table of settings is up to date', () => {
  const page = readProjectFile('docs/sql.md');
  assert.ok(page === withSettingsTable(page), 'Run `npm run docs`.');
});

test('no page installs the package by name, which would fetch a stranger’s', () => {
  for (const { path, text } of PAGES)
    assert.doesNotMatch(text, /(npm (i|install|add)( -\S+)*|npx) firesteel(?![-\w])/, path);
});

test('each link leads to a file, and to a heading in it', () => {
  for (const { path, links } of PAGES) {
    for (const link of links) {
      const [file, anchor] = link.split('#');
      const target = file ? join(dirname(path), file) : path;
      assert.ok(existsSync(join(ROOT, target)), `${path}: ${link}`);
      if (anchor) assert.ok(PAGES.find((page) => page.path === target)?.anchors.includes(anchor), `${path}: ${link}`);
    }
  }
});
