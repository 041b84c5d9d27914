import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { text as readText } from 'node:stream/consumers';
import { invalidConfiguration } from '../../src/errors/conditions/server.ts';

/** The status with which a shell reports Ctrl-C. */
const INTERRUPTED = 130;

/** From standard input. A terminal is asked twice, and shows nothing of what is typed. */
export async function readPassword(): Promise<string> {
  const { stdin, stderr } = process;
  if (!stdin.isTTY) return (await readText(stdin)).replace(/\r?\n$/, '');
  const unseen = new Writable({ write: (_bytes, _encoding, done) => done() });
  // With a history, the up arrow would repeat a mistyped password.
  const terminal = createInterface({ input: stdin, output: unseen, terminal: true, historySize: 0 });
  terminal.on('SIGINT', () => {
    stderr.write('\n');
    process.exit(INTERRUPTED);
  });
  // Unlike `question`, this keeps a line that is pasted before it is asked for.
  const lines = terminal[Symbol.asyncIterator]();
  const ask = async (label: string): Promise<string> => {
    stderr.write(label);
    const { done, value } = await lines.next();
    stderr.write('\n');
    if (done) throw invalidConfiguration('No password was given.');
    return value;
  };
  try {
    const password = await ask('Password: ');
    if (password !== (await ask('Again: '))) throw invalidConfiguration('The two passwords differ.');
    return password;
  } finally {
    terminal.close();
  }
}
