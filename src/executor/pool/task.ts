import { internalError } from '../../errors/conditions/general.ts';
import type { Allocator } from '../../storage/allocator.ts';
import type { Arena } from '../../storage/arena.ts';
import { loadModule } from './modules.ts';

/** What a task can use inside a worker. */
export interface TaskContext {
  readonly arena: Arena;
  /** Allocates in the job's region of shared memory. */
  readonly allocator: Allocator;
  /** Call this every few milliseconds in a long morsel. It throws once the job is canceled, and lets others run. */
  checkpoint(): void;
  /** Whether the job has been stopped, for a task that is waiting for a promise. */
  readonly aborted: boolean;
  /** Runs what follows an `await` as the job's own work, so that it is timed and can be stopped. */
  resume<Result>(action: () => Result): Result;
  /**
   * The morsel that this worker will be given after `morsel`, which is its present one or one that this has named.
   * A task can look only a few morsels ahead, and not near the job's end.
   */
  morselAfter(morsel: number): number | undefined;
  /** Tells the other workers that no further morsel is needed. */
  skipRemainingMorsels(): void;
  /** A value that the job listed in its `residents`. */
  resident(id: number): unknown;
}

export interface RunningTask extends TaskContext {
  /** Says that the job holds its thread while it waits, so that new jobs go to other workers until it ends. */
  willBlock(): void;
}

let running: RunningTask | undefined;

/** The job whose code this worker is in, for a kernel that waits and is given no context. */
export function runningTask(): RunningTask | undefined {
  return running;
}

export function setRunningTask(context: RunningTask | undefined): void {
  running = context;
}

/** One worker's share of a job. It is given morsels in rising order, but not all of them. */
export interface TaskRunner<MorselResult, WorkerResult> {
  run(morsel: number): MorselResult | Promise<MorselResult>;
  finish?(): WorkerResult;
}

/** Where a worker finds a definition: plain data. */
export type WorkerExport = Readonly<{ module: string; name: string }>;

/** Parallel work. Its input and results must be plain data. A job may be run again if a worker is lost. */
export interface Task<Input, MorselResult, WorkerResult = undefined> extends WorkerExport {
  open(
    input: Input,
    context: TaskContext,
  ): TaskRunner<MorselResult, WorkerResult> | Promise<TaskRunner<MorselResult, WorkerResult>>;
}

const definitions = new Map<string, WorkerExport>();

/** Lets a worker find `definition` once it has imported the module. */
export function exportToWorkers<Definition extends WorkerExport>(definition: Definition): Definition {
  definitions.set(`${definition.module}#${definition.name}`, definition);
  return definition;
}

/** The definition at once if its module is loaded, and otherwise a promise of it. */
export function findExport<Definition extends WorkerExport>({
  module,
  name,
}: WorkerExport): Definition | Promise<Definition> {
  const find = (): Definition | undefined => definitions.get(`${module}#${name}`) as Definition | undefined;
  return find() ?? loadModule(module).then(() => find() ?? Promise.reject(internalError(`${module} has no ${name}`)));
}

/** Call at the top level of a module, with its `import.meta.url`. Workers import the module on first use. */
export function defineTask<Input, MorselResult, WorkerResult = undefined>(
  module: string,
  name: string,
  open: Task<Input, MorselResult, WorkerResult>['open'],
): Task<Input, MorselResult, WorkerResult> {
  return exportToWorkers({ module, name, open });
}
