import type { ErrorReport } from '../../errors/sql-error.ts';
import type { ArenaHandle } from '../../storage/arena.ts';
import type { WorkerExport } from './task.ts';

/** Each running job has these cells in the shared control array, starting at its `slot`. */
export const NEXT_MORSEL = 0;
export const STATE = 1;
export const MORSELS_DONE = 2;
export const CELLS_PER_JOB = 16;
export const MAX_JOBS = 16384;

/** Values of a job's STATE cell. */
export const RUNNING = 0;
export const ENOUGH = 1;
export const ABORTED = 2;

/** Milliseconds, in 32 bits that wrap. */
export function clockTick(): number {
  return Date.now() | 0;
}

/** The worker does this to begin its share of a job, and the main thread to withdraw it. Only one succeeds. */
export function takeOffer(offers: Int32Array, slot: number, offer: number): boolean {
  return Atomics.compareExchange(offers, slot / CELLS_PER_JOB, offer, 0) === offer;
}

export type WorkerSetup = Readonly<{
  arena: ArenaHandle;
  control: Int32Array;
  /** One cell: the slot of the job whose code the worker is in, or -1. */
  activeSlot: Int32Array;
  /** One cell: how many of the worker's jobs may block it. */
  blockingJobs: Int32Array;
  /** One cell: when the worker last had the chance to turn to another job, as `clockTick` gives it. */
  lastTurn: Int32Array;
  /** For each slot, the `offer` of an order that has been neither begun nor withdrawn, or 0. */
  offers: Int32Array;
  preload: readonly string[];
}>;

export type JobOrder = Readonly<{
  kind: 'job';
  slot: number;
  offer: number;
  task: WorkerExport;
  input: unknown;
  /** The end of the job's morsels. The first is whatever NEXT_MORSEL starts at. */
  endMorsel: number;
  /** The pool's number of threads. */
  threads: number;
  region: number;
  /** How full the job may make the arena. */
  ceilingBytes: number;
  /** Milliseconds of work that the job's query has had. The least served goes first. */
  served: number;
  /** Each morsel's result is sent at once, since it could not be made again if the worker were lost. */
  consumesInput?: boolean;
}>;

export type Order =
  JobOrder | Readonly<{ kind: 'keep'; id: number; value: unknown }> | Readonly<{ kind: 'forget'; id: number }>;

/** A worker's share of a job, when it is over or, if `interim`, so far. `finished` is absent if it ran no morsel. */
export type JobReport = Readonly<{
  slot: number;
  morsels: readonly (readonly [morsel: number, result: unknown])[];
  finished?: Readonly<{ result: unknown }>;
  failure?: Readonly<{ morsel: number; report: ErrorReport; stack?: string }>;
  milliseconds: number;
  interim?: boolean;
}>;
