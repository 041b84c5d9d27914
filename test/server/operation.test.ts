// The command line, logins, limits and shutdown: what needs a process of its own.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { get } from 'node:https';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { serialize } from 'pg-protocol';
import { ProgressBar } from '../../server/cli/progress-bar.ts';
import { BINARY_HEADER } from '../../server/pgwire/copy/options.ts';
import {
  BIN,
  ENDLESS,
  EXAMPLE_DATA,
  eventually,
  firesteel,
  scratchFolder,
  startServer,
  type TestServer,
} from '../support/server.ts';
import { openWire } from '../support/wire.ts';

const timeout = 60_000;

describe('firesteel sql', () => {
  const run = (query, ...flags) => firesteel(['sql', query, `s=${EXAMPLE_DATA}/stations.csv`, ...flags]);
  const QUERY = 'SELECT name, elevation_m AS m FROM s WHERE station_id IN (1, 6)';

  test('prints a table, CSV or JSON', () => {
    const rule = '+------------+------+\n';
    assert.equal(
      run(QUERY).stdout,
      `${rule}| name       |    m |\n${rule}| Gull Point |    4 |\n| High Tarn  | 1615 |\n${rule}`,
    );
    assert.equal(
      run(`SET spark.sql.ansi.enabled = false; ${QUERY}`, '-f', 'csv').stdout,
      'name,m\nGull Point,4\nHigh Tarn,1615\n',
    );
    assert.deepEqual(JSON.parse(run(QUERY, '--format', 'json').stdout)[1], { name: 'High Tarn', m: 1615 });
  });

  test('takes a script that starts with a comment, and an empty variable as none', () => {
    const { stdout } = firesteel(['sql', '--a=b\nSELECT 1 AS n', '-f', 'csv'], { env: { FIRESTEEL_MEMORY_LIMIT: '' } });
    assert.equal(stdout, 'n\n1\n');
  });

  test("reads a switch's variable as true or false, unless the switch is given", () => {
    const withVariable = (value, ...flags) =>
      firesteel(['sql', "SELECT '=1' AS v", '-f', 'csv', ...flags], { env: { FIRESTEEL_ESCAPE_FORMULAS: value } });
    assert.equal(withVariable('false').stdout, 'v\n=1\n');
    assert.match(withVariable('1').stdout, /'=1/);
    assert.match(withVariable('0', '--escape-formulas').stdout, /'=1/);
    const { status, stderr } = withVariable('maybe');
    assert.equal(status, 1);
    assert.match(stderr, /FIRESTEEL_ESCAPE_FORMULAS.*true, false, 1 or 0/);
  });

  test('points at an error and exits with 1', () => {
    const { status, stderr } = run('SELECT 1,\n  nope FROM s');
    assert.equal(status, 1);
    assert.match(stderr, /UNRESOLVED_COLUMN.*\nLine 2: {3}nope FROM s\n {10}\^\n$/s);
  });
});

const hasScript = /util-linux/.test(spawnSync('script', ['--version']).stdout);

describe('on a terminal', { timeout, skip: !hasScript && "util-linux's script is not installed" }, () => {
  /** Types each answer when a further prompt has come, and gives the status and all that the terminal was sent. */
  async function onTerminal(args, answers = [], cwd = scratchFolder()) {
    const env = { ...process.env, SHELL: '/bin/sh', NODE: process.execPath, BIN, FIRESTEEL_PASSWORD: undefined };
    const child = spawn('script', ['-qec', `exec "$NODE" "$BIN" ${args}`, '/dev/null'], { cwd, env });
    let [screen, typed] = ['', 0];
    child.stdout.on('data', (text) => {
      screen += text;
      if (/(Password|Again): $/.test(screen) && typed < answers.length) child.stdin.write(answers[typed++]);
    });
    const [status] = await once(child, 'close');
    return [status, screen.replaceAll('\r\n', '\n')];
  }

  test('a password is asked for twice, can be corrected, is not shown, and then logs in', async () => {
    const folder = scratchFolder();
    const [status, screen] = await onTerminal('user add ana --data-dir .', ['sx\x7fécret\r', 'sécret\r'], folder);
    assert.equal(status, 0);
    assert.match(screen, /^Password: \nAgain: \nSaved ana \(admin\).*\nfst_\S+\n$/);
    const server = await startServer({ dataDir: folder });
    await (await server.connect({ user: 'ana', password: 'sécret' })).end();
    await server.stop();
  });

  const DIFFER = [1, 'Password: \nAgain: \nfiresteel: The two passwords differ.\n'];
  for (const [name, answers, expected] of [
    ['two pasted lines are both read', ['one\rtwo\r'], DIFFER],
    ['the up arrow does not repeat the password', ['one\r', '\x1b[A\r'], DIFFER],
    ['Ctrl-D gives up', ['\x04'], [1, 'Password: \nfiresteel: No password was given.\n']],
    ['Ctrl-C gives up', ['on\x03'], [130, 'Password: \n']],
  ]) {
    test(name, async () => assert.deepEqual(await onTerminal('user add ana', answers), expected));
  }

  test('a load shows a bar, which is erased before the result', async () => {
    const [status, screen] = await onTerminal(
      'sql "SELECT count(*) n FROM stations" stations.csv -f csv',
      [],
      EXAMPLE_DATA,
    );
    const lines = screen.split('\r\x1b[K');
    assert.deepEqual(
      [status, lines[1], lines.at(-1)],
      [0, `Loading [${'.'.repeat(24)}]   0% of step 1: stations.csv`, 'n\n6\n'],
    );
  });
});

test('the bar counts the steps of a load, and stays on one line', () => {
  const lines = [];
  const terminal = { isTTY: true, columns: 57, write: (text) => lines.push(text.replace('\r\x1b[K', '')) };
  const bar = new ProgressBar(terminal, '天気予報.csv');
  for (const fraction of [0, 1, 0.5]) bar.show(fraction);
  bar.erase();
  assert.deepEqual(lines, [
    'Loading [........................]   0% of step 1: 天気',
    'Loading [########################] 100% of step 1: 天気',
    'Loading [############............]  50% of step 2: 天気',
    '',
  ]);
});

test('every flag of serve has a variable and is in the manual', () => {
  const help = firesteel(['serve', '--help']).stdout;
  const manual = ['server', 'operations']
    .map((page) => readFileSync(new URL(`../../../docs/${page}.md`, import.meta.url), 'utf8'))
    .join();
  for (const [, name] of help.matchAll(/^ {2}--([a-z-]+)/gm)) {
    assert.ok(
      help.includes(`FIRESTEEL_${name.toUpperCase().replaceAll('-', '_')}`) && manual.includes(`\`--${name}`),
      name,
    );
  }
});

describe('limits', { timeout }, () => {
  let server: TestServer;
  before(async () => {
    const args = [
      '--max-message-size',
      '20KB',
      '--max-upload-size',
      '30KB',
      '--max-connections',
      '2',
      '--drain-timeout',
      '1',
    ];
    server = await startServer({ args, env: { FIRESTEEL_IDLE_TIMEOUT: '1', FIRESTEEL_SESSION_TIMEOUT: '0.2' } });
  });
  after(() => server.stop());

  test('a server that cannot start says why in one line', () => {
    const serve = (...flags) => firesteel(['serve', '--http-port', '0', '--data-dir', scratchFolder(), ...flags]);
    const { status, stderr } = serve('--pg-port', String(server.pgPort));
    assert.deepEqual(
      [status, stderr],
      [1, `firesteel: Port ${server.pgPort} is already in use. Choose another with --pg-port.\n`],
    );
    assert.match(
      serve('--pg-port', '0', '--host', 'elsewhere.invalid').stderr,
      /^firesteel: With no users .* loopback.*\n$/,
    );
    assert.match(serve('--pg-port', '0', 'absent.csv').stderr, /^firesteel: .*absent\.csv.*\n$/);
  });

  test('sizes are refused by name', async () => {
    const sql = `SELECT '${'x'.repeat(21_000)}'`;
    assert.match((await server.query(sql)).error.message, /--max-message-size/);
    const wire = await openWire(server.pgPort);
    assert.deepEqual(await wire.query(sql), ['fatal(54000)', 'closed']);
    const { status, body } = await server.request('PUT', '/v1/views/big', 'a\n'.repeat(20_000), {
      'content-type': 'text/csv',
    });
    assert.deepEqual([status, /--max-upload-size/.test(body.error.message)], [413, true]);
  });

  test('a row of COPY data is limited however it is cut into messages and values', async () => {
    const wire = await openWire(server.pgPort);
    const half = Buffer.alloc(11_000, 'x');
    const sized = Buffer.concat([Buffer.from(half.length.toString(16).padStart(8, '0'), 'hex'), half]);
    const rows = {
      text: [half, Buffer.from(`\t${half}\n`)],
      binary: [BINARY_HEADER, Buffer.from([0, 2]), sized, sized],
    };
    for (const [format, pieces] of Object.entries(rows)) {
      const copy = `CREATE TEMPORARY TABLE t (a STRING, b STRING); COPY t FROM STDIN (FORMAT ${format})`;
      wire.send(serialize.query(copy), ...pieces.map(serialize.copyData), serialize.copyDone());
      assert.deepEqual((await wire.until()).slice(-2), ['error(54000)', 'ready(I)']);
      assert.match(wire.messages.at(-2).message, /row of COPY data.*--max-message-size/);
    }
    wire.send(serialize.end());
    await wire.until();
  });

  test('connections are counted, and idle ones and idle sessions end', async () => {
    const { id: session } = (await server.request('POST', '/v1/sessions')).body;
    const wires = [await openWire(server.pgPort), await openWire(server.pgPort)];
    await assert.rejects(server.connect(), { code: '53300' });
    for (const wire of wires) assert.deepEqual(await wire.until(), ['fatal(57P05)', 'closed']);
    assert.match((await server.query('SELECT 1', { session })).error.condition, /SESSION_NOT_FOUND/);
  });

  test('SIGTERM lets a transaction finish, cancels what runs too long, and exits', async () => {
    const endless = server.query(ENDLESS);
    await eventually(async () => (await server.running())[0]);
    const [idle, working] = [await openWire(server.pgPort), await openWire(server.pgPort)];
    await working.query('BEGIN');
    const exited = server.stop('SIGTERM');
    assert.deepEqual(await idle.until(), ['fatal(57P01)', 'closed']);
    working.send(serialize.query('COMMIT'));
    assert.deepEqual(await working.until(/closed/), ['COMMIT', 'ready(I)', 'fatal(57P01)', 'closed']);
    assert.equal((await endless).error.sqlState, '57P01');
    assert.equal(await exited, 0);
  });
});

describe('logins', { timeout }, () => {
  const dataDir = scratchFolder();
  const user = (...args) =>
    firesteel(['user', ...args, '--data-dir', dataDir], { input: `${args[1]} pässword\n` }).stdout.trim();
  const tokens = {};
  const as = (name) => ({ authorization: `Bearer ${tokens[name]}` });
  const login = (name, options = {}) => server.connect({ user: name, password: `${name} pässword`, ...options });
  let server: TestServer;
  before(async () => {
    tokens.root = user('add', 'root');
    tokens.reader = user('add', 'reader');
    server = await startServer({ dataDir, args: ['--root', EXAMPLE_DATA] });
    tokens.writer = user('add', 'writer', '--role', 'writer');
  });
  after(() => server.stop());

  test('secrets are stored hashed, in a private file', () => {
    const path = join(dataDir, 'users.json');
    assert.doesNotMatch(readFileSync(path, 'utf8'), new RegExp(`pässword|${tokens.root}`));
    assert.equal(statSync(path).mode & 0o077, 0);
    assert.equal(user('list'), 'root\tadmin\nreader\treader\nwriter\twriter');
  });

  test('the wire takes the right password, and gives one answer to a wrong one and a wrong name', async () => {
    const client = await login('writer');
    assert.deepEqual((await client.query('SELECT current_user() AS me')).rows, [{ me: 'writer' }]);
    await client.end();
    const refusal = { code: '28P01', message: '[LOGIN_FAILED] The user name or password is wrong.' };
    await assert.rejects(login('root', { password: 'guess' }), refusal);
    await assert.rejects(login('stranger'), refusal);
  });

  test('REST needs a token, and a session belongs to its user', async () => {
    const status = async (...request) => (await server.request(...request)).status;
    assert.equal(await status('GET', '/health'), 200);
    assert.equal(await status('GET', '/metrics'), 401);
    assert.equal(await status('POST', '/v1/query', { sql: 'SELECT 1' }, { authorization: 'Bearer guess' }), 401);
    const { id: session } = (await server.request('POST', '/v1/sessions', {}, as('reader'))).body;
    assert.equal(await status('POST', '/v1/query', { sql: 'SELECT 1', session }, as('reader')), 200);
    assert.equal(await status('POST', '/v1/query', { sql: 'SELECT 1', session }, as('root')), 404);
    assert.equal(await status('DELETE', `/v1/sessions/${session}`, undefined, as('writer')), 404);
  });

  test('roles decide who writes and who names files', async () => {
    const put = async (name, body) => (await server.request('PUT', '/v1/views/v', body, as(name))).status;
    assert.deepEqual([await put('reader', { rows: [[1]] }), await put('writer', { rows: [[1]] })], [403, 200]);
    const client = await login('reader');
    await assert.rejects(client.query('INSERT INTO v VALUES (2)'), { code: '42501' });
    await client.end();
    assert.deepEqual(
      [await put('writer', { path: 'stations.csv' }), await put('root', { path: 'stations.csv' })],
      [403, 200],
    );
  });

  test('a removed user is out at once, and no secret is logged', async () => {
    user('remove', 'writer');
    assert.equal((await server.request('GET', '/v1/views', undefined, as('writer'))).status, 401);
    await eventually(() => server.log().includes('"failures":4'));
    assert.doesNotMatch(server.log(), /pässword|guess|fst_/);
  });

  test('both ports speak TLS', {
    skip: spawnSync('openssl', ['version']).error && 'openssl is not installed',
  }, async () => {
    const [cert, key] = [join(dataDir, 'cert.pem'), join(dataDir, 'key.pem')];
    const subject = ['-subj', '/CN=localhost', '-addext', 'subjectAltName=IP:127.0.0.1,DNS:localhost'];
    spawnSync('openssl', ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', cert, ...subject]);
    await server.stop();
    server = await startServer({ dataDir, args: ['--tls-cert', cert, '--tls-key', key] });
    const ca = readFileSync(cert);
    const client = await login('root', { ssl: { ca } });
    assert.equal((await client.query('SELECT id FROM range(50000)')).rowCount, 50_000);
    await client.end();
    const response = await new Promise((resolve) =>
      get(`${server.url}/v1/views`, { ca, headers: as('root'), agent: false }, resolve),
    );
    assert.equal(response.resume().statusCode, 200);
  });
});
