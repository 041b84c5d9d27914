import { setTimeout as sleep } from 'node:timers/promises';
import { queryCanceled } from '../errors/conditions/general.ts';
import { udfProcessLost } from '../errors/conditions/udf.ts';
import { SqlError } from '../errors/sql-error.ts';
import type { ScriptHost } from '../plan/expr.ts';
import type { Allocator } from '../storage/allocator.ts';
import type { Vector } from '../storage/vector.ts';
import type { Request } from './exchange.ts';
import { ScriptProcess, WATCH_MS } from './process.ts';

/** A query uses one at a time in each thread, so this many queries can be in a function at once. */
const MAX_PROCESSES = 8;
const IDLE_MS = 30_000;

/** A person at a prompt pauses for minutes, and a new process takes as long as millions of calls, so one stays on. */
const LINGER_MS = 600_000;

/** One thread's processes. They start on demand, and end when they have been idle for a while. */
export class ProcessPool {
  /** Longest idle first, each with the timer that ends it. */
  readonly #idle = new Map<ScriptProcess, NodeJS.Timeout>();
  readonly #queue = new Set<() => void>();
  #lingering: ScriptProcess | undefined;
  #busy = 0;

  async call(request: Request, allocator: Allocator, isCanceled: () => boolean): Promise<Vector> {
    await this.#takeTurn(isCanceled);
    let child: ScriptProcess | undefined;
    try {
      child = this.#processFor(request.script.host);
      return await child.call(request, allocator, isCanceled);
    } catch (thrown) {
      throw thrown instanceof SqlError ? thrown : udfProcessLost(request.script.name, (thrown as Error).message);
    } finally {
      if (child && !child.stopped) this.#rest(child, IDLE_MS);
      this.#passTurn();
    }
  }

  async #takeTurn(isCanceled: () => boolean): Promise<void> {
    if (isCanceled()) throw queryCanceled('its job was stopped');
    if (this.#busy < MAX_PROCESSES) {
      this.#busy++;
      return;
    }
    let admit = (): void => {};
    const turn = new Promise<void>((resolve) => {
      admit = resolve;
    });
    for (this.#queue.add(admit); this.#queue.has(admit); await Promise.race([turn, sleep(WATCH_MS)])) {
      if (isCanceled() && this.#queue.delete(admit)) throw queryCanceled('its job was stopped');
    }
  }

  #passTurn(): void {
    const [next] = this.#queue;
    if (this.#queue.delete(next)) next();
    else this.#busy--;
  }

  #processFor(host: ScriptHost): ScriptProcess {
    const fitting = [...this.#idle.keys()].filter((child) => child.canServe(host));
    const found = fitting.find((child) => child.isWarmFor(host)) ?? fitting.at(-1);
    if (found) return this.#wake(found);
    const [longestIdle] = this.#idle.keys();
    if (this.#busy + this.#idle.size > MAX_PROCESSES) this.#wake(longestIdle).stop();
    return new ScriptProcess(host);
  }

  #rest(child: ScriptProcess, milliseconds: number): void {
    this.#idle.set(child, setTimeout(() => this.#expire(child), milliseconds).unref());
  }

  #expire(child: ScriptProcess): void {
    if (child === this.#lingering || child.hasGrown) {
      this.#wake(child).stop();
      return;
    }
    if (this.#lingering) this.#wake(this.#lingering).stop();
    this.#lingering = child;
    this.#rest(child, LINGER_MS - IDLE_MS);
  }

  #wake(child: ScriptProcess): ScriptProcess {
    clearTimeout(this.#idle.get(child));
    this.#idle.delete(child);
    if (child === this.#lingering) this.#lingering = undefined;
    return child;
  }
}
