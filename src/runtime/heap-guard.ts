// V8 aborts the whole process if a large allocation finds any thread's heap full, so none may come near its limit.
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { isMainThread } from 'node:worker_threads';
import { heapExhausted } from '../errors/conditions/load.ts';

const BYTES_BETWEEN_LOOKS = 2 ** 23;

/** Shares of the heap's limit. Past the first the garbage is collected, and what remains must be under the second. */
const SUSPECT_SHARE = 0.6;
const LIVE_SHARE = 0.45;

let bytesSinceLook = 0;
let collectGarbage: (() => void) | undefined;

/** Call before making a value of about this size. */
export function expectOnHeap(bytes: number): void {
  if (bytes > 0) bytesSinceLook += bytes;
  if (bytesSinceLook < BYTES_BETWEEN_LOOKS) return;
  bytesSinceLook = 0;
  checkHeap(bytes);
}

/** Fails the running query if this worker's heap is too full. The main thread's heap is not any one query's. */
export function checkHeap(wanted = 0): void {
  if (isMainThread) return;
  const limit = getHeapStatistics().heap_size_limit;
  const isOver = (share: number): boolean => getHeapStatistics().used_heap_size + wanted > share * limit;
  if (!isOver(SUSPECT_SHARE)) return;
  if (!collectGarbage) setFlagsFromString('--expose-gc');
  collectGarbage ??= runInNewContext('gc') as () => void;
  collectGarbage();
  if (isOver(LIVE_SHARE)) throw heapExhausted(Math.floor((LIVE_SHARE * limit) / 2 ** 20));
}
