import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Answer, Connection } from './peer.ts';

/**
 * An engine in a process of its own, so that its memory can be measured. It reads a JSON string of SQL from each line
 * of its input, writes an `Answer` or `{error}` as a line of JSON, and exits when its input ends.
 */
export function startChild(command: string, args: readonly string[]): Connection {
  const child = spawn(command, args, { stdio: ['pipe', 'pipe', 'ignore'] });
  const exited = once(child, 'exit');
  const replies = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  // A child that has died is reported when its reply is missed.
  child.stdin.on('error', () => {});
  return {
    pid: child.pid ?? 0,
    async run(sql) {
      child.stdin.write(`${JSON.stringify(sql)}\n`);
      const line = await replies.next();
      if (line.done) throw new Error(`This command ended early: ${command} ${args.join(' ')}`);
      const reply: Answer | { error: string } = JSON.parse(line.value);
      if ('error' in reply) throw new Error(reply.error);
      return reply;
    },
    async stop() {
      child.stdin.end();
      await exited;
    },
  };
}
