// The entry point of a function's process. It never returns to the event loop, so nothing runs between batches.
// Its argument is the time limit.
import { readSync, writeSync } from 'node:fs';
import { createContext, runInContext } from 'node:vm';
import type { Allocator } from '../../storage/allocator.ts';
import { EXCHANGE_DESCRIPTOR, type Reply, type Request, readRequest, writeReply } from '../exchange.ts';
import { describeFailure } from './failures.ts';
import { LoadedScript } from './loaded-script.ts';

const [STDIN, STDOUT] = [0, 1];

const SPELL_MS = 1000;
const GRACE_MS = 5000;
const MEASURE_MS = 10;

/** Each request lies where the last one did. */
let requestBuffer = new ArrayBuffer(0);
const requestMemory: Allocator = {
  allocate(type, length) {
    const bytes = length * type.BYTES_PER_ELEMENT;
    if (bytes > requestBuffer.byteLength) requestBuffer = new ArrayBuffer(bytes);
    return new type(requestBuffer, 0, length);
  },
  free: () => {},
};

/** The functions of one statement. What they keep in their globals ends with it. */
const loaded = new Map<string, LoadedScript>();
let statement: number | undefined;

function respond(request: Request): Omit<Reply, 'residentBytes'> {
  const { script } = request;
  if (script.host.statement !== statement) loaded.clear();
  statement = script.host.statement;
  try {
    const found = loaded.get(script.id) ?? new LoadedScript(script);
    loaded.set(script.id, found);
    return { results: found.call(request) };
  } catch (thrown) {
    return { error: describeFailure(script.name, thrown).toReport() };
  }
}

let resident = { bytes: 0, measuredAt: -Infinity };

/** Asking the system is slow beside a quick batch, and little memory can be filled between two measurements. */
function residentBytes(): number {
  const now = performance.now();
  if (now - resident.measuredAt >= MEASURE_MS) resident = { bytes: process.memoryUsage.rss(), measuredAt: now };
  return resident.bytes;
}

/** The size of the request that waits, or 0. */
const signal = new Float64Array(1);
let answering = false;

/** Answers requests, starting none after `SPELL_MS`. It may be stopped at any point while it is not `answering`. */
function serve(): void {
  const deadline = performance.now() + SPELL_MS;
  for (;;) {
    if (signal[0] === 0 && readSync(STDIN, signal, 0, signal.byteLength, null) === 0) process.exit();
    if (performance.now() > deadline) return;
    answering = true;
    const { results, error } = respond(readRequest(EXCHANGE_DESCRIPTOR, signal[0], requestMemory));
    signal[0] = writeReply(EXCHANGE_DESCRIPTOR, { results, error, residentBytes: residentBytes() });
    writeSync(STDOUT, signal);
    signal[0] = 0;
    answering = false;
  }
}

// The server enforces the time limit, but if it is killed a function must not loop on for ever. V8's timer takes a
// thread each time that it is set, so it is set once for a spell of requests.
const timeout = Number(process.argv[2]) + SPELL_MS + GRACE_MS;
for (const context = createContext({ serve }); ; ) {
  try {
    runInContext('serve()', context, { timeout });
  } catch (thrown) {
    if (answering || (thrown as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw thrown;
  }
}
