// Calls of users' JavaScript. What runs them comes later in the import order, and installs itself in each worker.
import { unsupportedFeature } from '../errors/conditions/general.ts';
import type { ScriptCall } from '../plan/scripts.ts';
import type { Allocator } from '../storage/allocator.ts';
import type { Chunk, Vector } from '../storage/vector.ts';
import { VOID } from '../types/data-type.ts';
import type { Datum } from '../types/datum.ts';
import type { ScalarImplementation } from './scalar.ts';

export interface ScriptRunner {
  /** A result for each row of arguments. The thread is free for other queries meanwhile. */
  callBatch(call: ScriptCall, args: Chunk, allocator: Allocator, isCanceled: () => boolean): Promise<Vector>;
  /** For where no batch can be made, as inside a lambda. The thread waits. */
  callRow(call: ScriptCall, args: readonly Datum[]): Datum;
}

let installed: ScriptRunner | undefined;

export function installScriptRunner(runner: ScriptRunner): void {
  installed = runner;
}

/** The main thread has none: it must not wait for a function that may never return. */
export function scriptRunner(): ScriptRunner {
  if (!installed) throw unsupportedFeature('A function in JavaScript where a constant is needed');
  return installed;
}

/** The type of each call is its script's. */
export const SCRIPT_IMPLEMENTATION: ScalarImplementation = {
  returns: VOID,
  nulls: 'handle',
  prepare(call) {
    const runner = scriptRunner();
    return (...args) => runner.callRow(call as ScriptCall, args as Datum[]);
  },
};
