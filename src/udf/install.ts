// Each worker loads this as it starts. What talks to processes is loaded at the first call.
import { installScriptRunner } from '../functions/script.ts';
import { callRow } from './row-calls.ts';

let batchCalls: Promise<typeof import('./batch-calls.ts')> | undefined;

installScriptRunner({
  callRow,
  async callBatch(...args) {
    batchCalls ??= import('./batch-calls.ts');
    return (await batchCalls).callBatch(...args);
  },
});
