// One call of JavaScript in one worker. It makes the round trips to the function's process, and learns how many rows
// should share one.
import { scriptRunner } from '../../functions/script.ts';
import { wholeColumn } from '../../kernels/concat.ts';
import { gatherChunk, gatherVector } from '../../kernels/gather.ts';
import { ROWS_PER_ARRAY, type ScriptCall } from '../../plan/scripts.ts';
import type { Allocator } from '../../storage/allocator.ts';
import { type Chunk, countRows, type NumberVector, sliceVector, type Vector } from '../../storage/vector.ts';
import { BOOLEAN, type DataType } from '../../types/data-type.ts';
import type { TaskContext } from '../pool/task.ts';

/** `args` and `guard` are positions in the chunks that the call is given. */
export type PlacedCall = Readonly<{ call: ScriptCall; args: readonly number[]; guard?: number }>;

/** A trip costs about a millisecond whatever it carries, so chunks share one until it would take this long. */
const TRIP_MS = 20;

export class ScriptCaller {
  readonly #placed: PlacedCall;
  readonly #memory: Allocator;
  readonly #context: TaskContext;
  /** At the speed of the last trip. */
  #rowsPerTrip = 0;

  constructor(placed: PlacedCall, memory: Allocator, context: TaskContext) {
    this.#placed = placed;
    this.#memory = memory;
    this.#context = context;
  }

  fitsOneTrip(chunks: readonly Chunk[]): boolean {
    return countRows(chunks) <= this.#rowsPerTrip && chunks.every((chunk) => this.#canJoin(chunk));
  }

  /** A vector for each chunk. */
  async resultsFor(chunks: readonly Chunk[]): Promise<Vector[]> {
    const trips = chunks.length > 1 && this.fitsOneTrip(chunks) ? [chunks] : chunks.map((chunk) => [chunk]);
    const results: Vector[] = [];
    for (const trip of trips) {
      const joined = await this.#joinedResults(trip);
      let end = 0;
      for (const { length } of trip) {
        end += length;
        results.push(trip.length === 1 ? joined : sliceVector(joined, end - length, end));
      }
    }
    return results;
  }

  #canJoin({ length, columns }: Chunk): boolean {
    const { call, args, guard } = this.#placed;
    // Which rows share an array must not depend on timing.
    if (call.script.form === 'vectorized' && (guard !== undefined || length % ROWS_PER_ARRAY !== 0)) return false;
    // Other arguments take too long in the function to gain by it, and may be of any size.
    return args.every((position) => columns[position].encoding === 'numbers');
  }

  #joinedResults(chunks: readonly Chunk[]): Promise<Vector> {
    const { call, args, guard } = this.#placed;
    const join = (position: number, type: DataType): Vector => wholeColumn(chunks, position, type, this.#memory);
    const rows = { length: countRows(chunks), columns: args.map((position, i) => join(position, call.args[i].type)) };
    return guard === undefined ? this.#send(rows) : this.#sendPassing(rows, join(guard, BOOLEAN) as NumberVector);
  }

  /** A row that does not pass the guard gets NULL. */
  async #sendPassing(rows: Chunk, { values, nulls }: NumberVector): Promise<Vector> {
    const memory = this.#memory;
    const [passing, places] = [memory.allocate(Int32Array, rows.length), memory.allocate(Int32Array, rows.length)];
    let count = 0;
    for (let row = 0; row < rows.length; row++) {
      passing[count] = row;
      places[row] = values[row] !== 0 && !nulls?.[row] ? count++ : -1;
    }
    return gatherVector(await this.#send(gatherChunk(rows, passing.subarray(0, count), memory)), places, memory);
  }

  async #send(rows: Chunk): Promise<Vector> {
    const started = performance.now();
    const results = await scriptRunner().callBatch(this.#placed.call, rows, this.#memory, () => this.#context.aborted);
    if (rows.length > 0) this.#rowsPerTrip = (rows.length * TRIP_MS) / (performance.now() - started);
    return results;
  }
}
