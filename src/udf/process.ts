import { type ChildProcess, spawn } from 'node:child_process';
import { closeSync, readFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { fileURLToPath } from 'node:url';
import { queryCanceled } from '../errors/conditions/general.ts';
import { udfFileFailed, udfOutOfMemory, udfProcessLost, udfTimedOut } from '../errors/conditions/udf.ts';
import { SqlError } from '../errors/sql-error.ts';
import type { ScriptHost } from '../plan/expr.ts';
import type { Allocator } from '../storage/allocator.ts';
import { onDisk, openTemporaryFile } from '../storage/temporary-file.ts';
import type { Vector } from '../storage/vector.ts';
import { type Request, readReply, writeRequest } from './exchange.ts';

/** How often a waiting call looks for a cancel and at the limits. */
export const WATCH_MS = 20;

/** What Node itself takes, which a function's limit does not count. */
const RUNTIME_MEGABYTES = 64;
const MEGABYTE = 2 ** 20;
const PAGE_BYTES = 4096;

/** V8's last words when a heap or a single array is too large. */
const OUT_OF_MEMORY = /out of memory|invalid (size|table size|array length)/i;

interface Waiting {
  replied(size: number): void;
  ended(cause: string): void;
}

/** A child process that runs one user's functions, a batch at a time. */
export class ScriptProcess {
  readonly #child: ChildProcess;
  readonly #descriptor = onDisk(() => openTemporaryFile('udf'), udfFileFailed);
  /** The ids of the functions that the process holds for the statement. */
  readonly #loaded = new Set<string>();
  #host: ScriptHost;
  #waiting: Waiting | undefined;
  #lastWords = '';
  #residentBytes = 0;
  #stopped = false;

  constructor(host: ScriptHost) {
    this.#host = host;
    try {
      this.#child = spawn(process.execPath, nodeArguments(host), {
        stdio: ['pipe', 'pipe', 'pipe', this.#descriptor],
        env: { TZ: 'UTC' },
      });
    } catch (thrown) {
      closeSync(this.#descriptor);
      throw thrown;
    }
    const { stdin, stdout, stderr } = this.#child;
    const ended = (cause: string): void => (this.#waiting ? this.#waiting.ended(cause) : this.stop());
    stdout?.on('data', (size: Buffer) => this.#waiting?.replied(size.readDoubleLE()));
    stderr?.on('data', (text: Buffer) => {
      this.#lastWords = (this.#lastWords + text).slice(-16384);
    });
    this.#child.on('error', ({ message }) => ended(message));
    this.#child.on('close', (code, signal) => ended(signal ? `it got ${signal}` : `it ended with code ${code}`));
    for (const pipe of [stdin, stdout, stderr]) (pipe as Socket | null)?.on('error', () => {}).unref();
    this.#child.unref();
  }

  get stopped(): boolean {
    return this.#stopped;
  }

  /** Whether it holds this statement's functions, compiled. */
  isWarmFor({ statement }: ScriptHost): boolean {
    return this.#host.statement === statement;
  }

  /** Such a one is not passed on, or its garbage would count against the next statement's limit. */
  get hasGrown(): boolean {
    return this.#residentBytes >= (RUNTIME_MEGABYTES + this.#host.memoryMegabytes / 4) * MEGABYTE;
  }

  canServe(host: ScriptHost): boolean {
    const { user, memoryMegabytes, timeoutMs } = this.#host;
    if (this.#stopped || host.user !== user || host.memoryMegabytes !== memoryMegabytes) return false;
    if (host.timeoutMs !== timeoutMs) return false;
    return this.isWarmFor(host) || !this.hasGrown;
  }

  async call(request: Request, allocator: Allocator, isCanceled: () => boolean): Promise<Vector> {
    const { id, name, host } = request.script;
    if (!this.isWarmFor(host)) this.#loaded.clear();
    this.#host = host;
    const sent = this.#loaded.has(id) ? { ...request, script: { ...request.script, source: '' } } : request;
    const signal = Buffer.alloc(8);
    signal.writeDoubleLE(onDisk(() => writeRequest(this.#descriptor, sent), udfFileFailed));
    this.#child.stdin?.write(signal);
    const size = await this.#awaitReply(name, isCanceled);
    const { results, error, residentBytes } = readReply(this.#descriptor, size, allocator);
    this.#residentBytes = residentBytes;
    if (this.#isOverLimit(residentBytes)) {
      this.stop();
      throw udfOutOfMemory(name, host.memoryMegabytes);
    }
    if (error) throw new SqlError(error);
    this.#loaded.add(id);
    return results as Vector;
  }

  stop(): void {
    if (this.#stopped) return;
    this.#stopped = true;
    this.#child.kill('SIGKILL');
    closeSync(this.#descriptor);
  }

  #awaitReply(name: string, isCanceled: () => boolean): Promise<number> {
    const { timeoutMs, memoryMegabytes } = this.#host;
    return new Promise((resolve, reject) => {
      const settle = (outcome: number | SqlError): void => {
        clearInterval(watch);
        this.#waiting = undefined;
        if (typeof outcome === 'number') resolve(outcome);
        else {
          this.stop();
          reject(outcome);
        }
      };
      let [waited, lastLook] = [0, performance.now()];
      const watch = setInterval(() => {
        // A long gap means that this thread was busy with another query, and the reply may be here already.
        waited += Math.min(performance.now() - lastLook, 5 * WATCH_MS);
        lastLook = performance.now();
        if (isCanceled()) settle(queryCanceled('its job was stopped'));
        else if (waited > timeoutMs) settle(udfTimedOut(name, timeoutMs));
        else if (this.#isOverLimit(residentBytesOf(this.#child.pid))) settle(udfOutOfMemory(name, memoryMegabytes));
      }, WATCH_MS);
      this.#waiting = {
        replied: settle,
        ended: (cause) =>
          settle(
            OUT_OF_MEMORY.test(this.#lastWords) ? udfOutOfMemory(name, memoryMegabytes) : udfProcessLost(name, cause),
          ),
      };
    });
  }

  #isOverLimit(residentBytes: number): boolean {
    return residentBytes > (RUNTIME_MEGABYTES + this.#host.memoryMegabytes) * MEGABYTE;
  }
}

/** The process may read the engine's own modules. It may not write, start anything, or compile text outside a realm. */
function nodeArguments({ memoryMegabytes, timeoutMs }: ScriptHost): string[] {
  const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));
  return [
    process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission',
    `--allow-fs-read=${pathOf('../')}*`,
    '--disallow-code-generation-from-strings',
    '--no-warnings',
    `--max-old-space-size=${memoryMegabytes}`,
    pathOf('./sandbox/main.js'),
    String(timeoutMs),
  ];
}

/** V8's limit does not cover array buffers. Where there is no /proc, they are counted only after each batch. */
function residentBytesOf(pid: number | undefined): number {
  try {
    return Number(readFileSync(`/proc/${pid}/statm`, 'latin1').split(' ')[1]) * PAGE_BYTES;
  } catch {
    return 0;
  }
}
