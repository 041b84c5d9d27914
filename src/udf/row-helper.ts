// The entry point of the thread that `row-calls.ts` waits for.
import { workerData } from 'node:worker_threads';
import { toSqlError } from '../errors/to-sql-error.ts';
import type { ScriptCall } from '../plan/scripts.ts';
import { privateMemory } from '../storage/allocator.ts';
import { chunkFromRows } from '../storage/builders.ts';
import { datumReader } from '../storage/readers.ts';
import type { Datum } from '../types/datum.ts';
import { callBatch } from './batch-calls.ts';
import type { Helper, RowAnswer, RowOrder } from './row-calls.ts';

const { port, answered } = workerData as Helper;
const wanted = new Set<number>();

async function answer(id: number, call: ScriptCall, args: readonly Datum[]): Promise<RowAnswer> {
  try {
    const types = call.args.map(({ type }) => type);
    const row = chunkFromRows(types, [args], privateMemory);
    return { id, value: datumReader(await callBatch(call, row, privateMemory, () => !wanted.has(id)), call.type)(0) };
  } catch (thrown) {
    return { id, error: toSqlError(thrown).toReport() };
  }
}

port.on('message', async ({ id, call, args = [] }: RowOrder) => {
  if (call) {
    wanted.add(id);
    port.postMessage(await answer(id, call, args));
    Atomics.add(answered, 0, 1);
    Atomics.notify(answered, 0);
  }
  wanted.delete(id);
});
