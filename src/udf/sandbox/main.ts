// The entry point of a function's process. It never returns to the event loop, so nothing runs between batches.
import { readSync, writeSync } from 'node:fs';
import { createContext, Script as VmScript } from 'node:vm';
import type { Allocator } from '../../storage/allocator.ts';
import { EXCHANGE_DESCRIPTOR, type Reply, type Request, readMessage, writeMessage } from '../exchange.ts';
import { describeFailure } from './failures.ts';
import { LoadedScript } from './loaded-script.ts';

const [STDIN, STDOUT] = [0, 1];

/** The server enforces the time limit. This much later the process ends itself, in case the server has gone. */
const GRACE_MS = 5000;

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

const timed = createContext({ respond });
const respondInTime = new VmScript('respond(request)');
const signal = Buffer.alloc(8);

while (readSync(STDIN, signal) === signal.length) {
  const request = readMessage<Request>(EXCHANGE_DESCRIPTOR, signal.readDoubleLE(), requestMemory);
  timed.request = request;
  const outcome = respondInTime.runInContext(timed, { timeout: request.script.host.timeoutMs + GRACE_MS });
  signal.writeDoubleLE(writeMessage(EXCHANGE_DESCRIPTOR, { ...outcome, residentBytes: process.memoryUsage.rss() }));
  writeSync(STDOUT, signal);
}
