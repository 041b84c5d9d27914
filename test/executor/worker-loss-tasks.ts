import { defineTask } from '../../src/executor/pool/task.ts';

const MORSEL_MS = 20;

/** Counts the runs of each morsel in `runs`. */
export const counting = defineTask(import.meta.url, 'counting', (runs) => ({
  run(morsel) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, MORSEL_MS);
    Atomics.add(runs, morsel, 1);
    return morsel;
  },
}));

/** Reaches no checkpoint, as a regex would not. */
export const stuck = defineTask(import.meta.url, 'stuck', (turns) => ({
  run() {
    for (;;) Atomics.store(turns, 0, 1);
  },
}));
