// Generated code cannot await. For a call in the middle of it, a helper thread talks to the process while this one waits.
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { udfProcessLost } from '../errors/conditions/udf.ts';
import { type ErrorReport, SqlError } from '../errors/sql-error.ts';
import { runningTask } from '../executor/pool/task.ts';
import type { ScriptCall } from '../plan/scripts.ts';
import type { Datum } from '../types/datum.ts';

/** Without a `call`, it cancels the one with this id. */
export type RowOrder = Readonly<{ id: number; call?: ScriptCall; args?: readonly Datum[] }>;
export type RowAnswer = Readonly<{ id: number; value?: Datum; error?: ErrorReport }>;

/** `answered` has one cell, which counts the answers that have been sent. */
export type Helper = Readonly<{ port: MessagePort; answered: Int32Array }>;

const CHECKPOINT_MS = 10;

/** The helper enforces the time limit. Its own death cannot be heard while this thread waits. */
const HELPER_GRACE_MS = 30_000;

let helper: Helper | undefined;
let lastId = 0;

/** By the id of each call that waits. A checkpoint may run another query's call, which then receives this one's answer. */
const answers = new Map<number, RowAnswer | undefined>();

export function callRow(call: ScriptCall, args: readonly Datum[]): Datum {
  helper ??= startHelper();
  const { port, answered } = helper;
  const id = ++lastId;
  const { name, host } = call.script;
  const deadline = performance.now() + 2 * host.timeoutMs + HELPER_GRACE_MS;
  runningTask()?.willBlock();
  answers.set(id, undefined);
  port.postMessage({ id, call, args } satisfies RowOrder);
  try {
    for (;;) {
      const seen = Atomics.load(answered, 0);
      runningTask()?.checkpoint();
      for (let received = receiveMessageOnPort(port); received; received = receiveMessageOnPort(port)) {
        const answer: RowAnswer = received.message;
        if (answers.has(answer.id)) answers.set(answer.id, answer);
      }
      const answer = answers.get(id);
      if (answer?.error) throw new SqlError(answer.error);
      if (answer) return answer.value as Datum;
      if (performance.now() > deadline) throw udfProcessLost(name, 'the thread that serves it does not answer');
      Atomics.wait(answered, 0, seen, CHECKPOINT_MS);
    }
  } finally {
    if (!answers.get(id)) port.postMessage({ id } satisfies RowOrder);
    answers.delete(id);
  }
}

function startHelper(): Helper {
  const { port1, port2 } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  const workerData: Helper = { port: port2, answered };
  const thread = new Worker(new URL('./row-helper.js', import.meta.url), { workerData, transferList: [port2] });
  thread.on('error', () => {
    helper = undefined;
  });
  thread.unref();
  return { port: port1, answered };
}
