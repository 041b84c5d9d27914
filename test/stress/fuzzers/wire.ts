// Messages of the protocol transcripts, damaged. Those whose frame is whole also go to a server of the fuzzer's own.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:net';
import { serialize } from 'pg-protocol';
import { FrameSplitter } from '../../../server/pgwire/framing.ts';
import { decodeMessage, decodeStartup } from '../../../server/pgwire/frontend.ts';
import { scratchFolder, startServer } from '../../support/server.ts';
import { TRANSCRIPTS } from '../../support/transcripts.ts';
import { frame } from '../../support/wire.ts';

const INPUTS_PER_CONNECTION = 25;
const STARTUP = serialize.startup({ user: 'fuzzer', database: 'spark' });
const BYTES = [0, 0, 1, 2, 0x7f, 0x80, 0xff];

const STEPS = Object.values(TRANSCRIPTS)
  .flat()
  .map(([sent]) => (typeof sent === 'string' ? [serialize.query(sent)] : sent))
  // Apart from the step that sets its timeout, a sleep would be taken for a hang.
  .filter((messages) => messages.length > 0 && !Buffer.concat(messages).includes('pg_sleep'));

function damaged(bytes, random) {
  const byte = () => (random.oneIn(2) ? random.pick(BYTES) : random.below(256));
  if (random.oneIn(3)) return Buffer.from(random.edit([...bytes], byte));
  const at = random.below(bytes.length);
  return Buffer.from([...bytes].map((old, i) => (i === at ? byte() : old)));
}

function decodeAll(bytes, isStartup, random) {
  const splitter = new FrameSplitter();
  const cut = random.below(bytes.length);
  for (const part of [bytes.subarray(0, cut), bytes.subarray(cut)]) {
    splitter.push(part);
    const next = () => (isStartup ? splitter.nextStartup() : splitter.next());
    for (let found = next(); found; found = next()) (isStartup ? decodeStartup : decodeMessage)(found);
  }
}

export async function wire() {
  const server = await startServer({ args: ['--log-level', 'warn', '--threads', '1'], cwd: scratchFolder() });
  let batch = [];

  async function send() {
    const socket = connect(server.pgPort, '127.0.0.1');
    const between = Buffer.concat([serialize.copyFail(''), serialize.sync(), serialize.query('ROLLBACK')]);
    const sent = Buffer.concat([STARTUP, ...batch.flatMap((bytes) => [bytes, between]), serialize.end()]);
    batch = [];
    const replies = [];
    socket.on('data', (bytes) => replies.push(bytes)).write(sent);
    // The server may reset a connection whose client breaks the protocol.
    await once(socket, 'close').catch(({ code }) => assert.match(code, /ECONNRESET|EPIPE/));
    const bug = /\[INTERNAL_ERROR\][^\0]*/.exec(Buffer.concat(replies).toString());
    if (bug) throw new Error(`${bug[0]}, within the last ${INPUTS_PER_CONNECTION} inputs`);
  }

  return {
    make(random) {
      const messages = random.pick(STEPS);
      const at = random.below(messages.length);
      if (random.oneIn(20)) return { form: 'startup', hex: damaged(STARTUP, random).toString('hex') };
      if (random.oneIn(4)) return { form: 'stream', hex: damaged(Buffer.concat(messages), random).toString('hex') };
      const changed = frame(String.fromCharCode(messages[at][0]), damaged(messages[at].subarray(5), random));
      return { form: 'framed', hex: Buffer.concat(messages.with(at, changed)).toString('hex') };
    },
    async run({ form, hex }, random) {
      const bytes = Buffer.from(hex, 'hex');
      if (form === 'framed' && batch.push(bytes) === INPUTS_PER_CONNECTION) await send();
      decodeAll(bytes, form === 'startup', random);
    },
    async close() {
      try {
        await send();
        assert.deepEqual((await server.query('SELECT 1')).rows, [[1]]);
        assert.equal(server.log(), '');
      } finally {
        await server.stop();
      }
    },
  };
}
