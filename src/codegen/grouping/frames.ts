import type { Block } from '../../emit/block.ts';
import { bind, type Code, joinCode, js, newName } from '../../emit/code.ts';
import { datumOf, datumOrNull, fromDatumOrNull, type Value } from '../../emit/value.ts';
import type { Fold } from '../../functions/aggregate.ts';
import { implementationOf } from '../../functions/registry.ts';
import { GroupTable } from '../../kernels/group-table.ts';
import type { AggregateCall, Column } from '../../plan/expr.ts';
import type { Allocator } from '../../storage/allocator.ts';
import type { Chunk, Vector } from '../../storage/vector.ts';
import { settle } from '../calls.ts';
import { ChunkWriter } from '../chunk-writer.ts';
import { boundColumn, loadColumn } from '../load-column.ts';
import { Routine } from '../routine.ts';
import { Row, type RowOptions } from '../row.ts';
import { emitFeed, type Feed, StateCells, stateRow } from './state-layout.ts';
import { type GroupRow, TableAccess } from './table-access.ts';
import { shapeOfValue } from './value-shape.ts';

/** Ranges of rows to aggregate: a window's frames, or sorted groups. No range ends before it starts. */
export type Frames = Readonly<{ starts: Int32Array; ends: Int32Array }>;

export type FrameInput = Readonly<{
  call: AggregateCall;
  chunk: Chunk;
  columns: readonly Column[];
  frames: Frames;
  /** The row to feed at each place of a frame, or -1 for none. Without it a place is a row. */
  feedOrder: Int32Array | null;
  options: RowOptions;
  checkpoint(): void;
}>;

/** A frame narrower than this is cheaper to fold afresh than to slide. */
const MIN_SLIDING_ROWS = 16;

/** Computes one aggregate over each frame. */
export function aggregateFrames(input: FrameInput, scratch: Allocator, allocator: Allocator): Vector {
  const writer = new ChunkWriter(input.frames.starts.length, scratch);
  new FrameLoop(input, scratch, writer).routine.compile().run();
  return writer.take(allocator).columns[0];
}

class FrameLoop {
  readonly routine = new Routine();
  readonly #input: FrameInput;
  readonly #scratch: Allocator;
  /** The current frame. */
  readonly #from: Code;
  readonly #to: Code;
  /** The running state holds the rows from `#start` up to `#end`. */
  readonly #start = this.routine.prologue.variable('start', js`-1`);
  readonly #end = this.routine.prologue.variable('end', js`0`);

  constructor(input: FrameInput, scratch: Allocator, writer: ChunkWriter) {
    this.#input = input;
    this.#scratch = scratch;
    const [starts, ends] = [bind(input.frames.starts, 'starts'), bind(input.frames.ends, 'ends')];
    const frame = this.routine.prologue.variable('frame', js`0`);
    const loop = this.routine.body.open(js`while (${frame} < ${starts}.length)`);
    this.#from = loop.constant('from', js`${starts}[${frame}]`);
    this.#to = loop.constant('to', js`${ends}[${frame}]`);
    loop.when(js`(${frame} & 1023) === 1023`).add(js`${bind(input.checkpoint, 'checkpoint')}()`);
    const result = implementationOf(input.call).accumulate ? this.#emitAccumulator(loop) : this.#emitFold(loop);
    const sameFrame = js`${frame} < ${starts}.length && ${starts}[${frame}] === ${this.#from} && ${ends}[${frame}] === ${this.#to}`;
    writer.emitRow([result], loop.open(js`for (; ${sameFrame}; ${frame}++)`), this.routine);
  }

  #feed(place: Code, block: Block): Feed {
    const { call, chunk, columns, feedOrder, options } = this.#input;
    const index = feedOrder ? block.constant('row', js`${bind(feedOrder, 'order')}[${place}]`) : place;
    const row = new Row(options);
    row.position = () => place;
    columns.forEach((column, i) => {
      row.define(column, (where) => loadColumn(boundColumn(chunk.columns[i], column.type), index, where));
    });
    return emitFeed(call, row, feedOrder ? block.when(js`${index} >= 0`) : block);
  }

  /** Opens the block that starts a state afresh, when the frame does not just extend the last one. */
  #whenRestarting(loop: Block): Block {
    const restart = loop.when(js`${this.#from} !== ${this.#start} || ${this.#to} < ${this.#end}`);
    restart.add(js`${this.#start} = ${this.#end} = ${this.#from}`);
    return restart;
  }

  #feedNewRows(loop: Block): Feed {
    return this.#feed(this.#end, loop.open(js`for (; ${this.#end} < ${this.#to}; ${this.#end}++)`));
  }

  #emitAccumulator(loop: Block): Value {
    const { call } = this.#input;
    const { accumulate, nulls } = implementationOf(call);
    const accumulator = this.routine.prologue.variable('accumulator', js`null`);
    this.#whenRestarting(loop).add(js`${accumulator} = ${bind(accumulate?.(call), 'create')}()`);
    const { args, block } = this.#feedNewRows(loop);
    block.add(js`${accumulator}.add(${joinCode(args.map(nulls === 'handle' ? datumOrNull : datumOf))})`);
    return fromDatumOrNull(js`${accumulator}.result()`, call.type, loop);
  }

  #emitFold(loop: Block): Value {
    const { call, chunk, frames } = this.#input;
    const advance = loop.placeholder();
    const { args, block } = this.#feedNewRows(loop);
    const cells = new StateCells(0, chunk.length, false);
    const fold = cells.add(call, { args: args.map(shapeOfValue), skipsRows: true });
    const slidingRows = widestSlidingFrame(frames);
    const states = new StatePool(cells.end, slidingRows + 3, this.#scratch, this.routine.prologue);
    const running = states.at(js`0`, this.routine.prologue);
    fold.update(stateRow(running), args, block, () => this.#end);
    if (slidingRows < MIN_SLIDING_ROWS) {
      states.clear(running, this.#whenRestarting(advance));
      return settle(fold.result(stateRow(running), loop), call.type, loop);
    }
    const whole = states.at(js`1`, this.routine.prologue);
    const suffix = this.#emitSuffixes(fold, states, running, advance);
    states.clear(whole, loop);
    for (const part of [suffix, running]) fold.merge(stateRow(whole), stateRow(part), loop);
    return settle(fold.result(stateRow(whole), loop), call.type, loop);
  }

  /**
   * A sliding frame is a suffix of the rows before `#start`, plus the running state of those from it on. When the frame
   * has left the former behind, the states of all its own suffixes are computed, so each row is folded twice in all.
   */
  #emitSuffixes(fold: Fold, states: StatePool, running: GroupRow, block: Block): GroupRow {
    const suffixFrom = (place: Code, where: Block): GroupRow => states.at(js`(2 + ${this.#start} - ${place})`, where);
    const rebuild = block.when(js`${this.#from} >= ${this.#start}`);
    rebuild.add(js`${this.#start} = ${this.#end} = ${this.#to}`);
    states.clear(running, rebuild);
    const place = newName('place');
    const step = rebuild.open(js`for (let ${place} = ${this.#to} - 1; ${place} >= ${this.#from}; ${place}--)`);
    const state = suffixFrom(place, step);
    states.clear(state, step);
    const feed = this.#feed(place, step);
    fold.update(stateRow(state), feed.args, feed.block, () => place);
    fold.merge(stateRow(state), stateRow(suffixFrom(js`(${place} + 1)`, step)), step);
    return suffixFrom(this.#from, block);
  }
}

/** Numbered states of one fold. */
class StatePool {
  readonly #width: number;
  readonly #access: TableAccess;

  constructor(width: number, count: number, allocator: Allocator, prologue: Block) {
    const table = new GroupTable(width, allocator);
    table.reset(count);
    this.#width = width;
    this.#access = new TableAccess(table, prologue);
  }

  at(index: Code, block: Block): GroupRow {
    return this.#access.row(block.constant('state', js`${index} * ${this.#width}`));
  }

  clear(state: GroupRow, block: Block): void {
    for (let cell = 0; cell < this.#width; cell++) block.add(js`${state.cell(cell)} = 0`);
  }
}

/** The widest frame that overlaps the last without starting where it did; 0 if some frame moves backwards. */
function widestSlidingFrame({ starts, ends }: Frames): number {
  let [widest, slides] = [ends[0] - starts[0], false];
  for (let i = 1; i < starts.length; i++) {
    if (starts[i] < starts[i - 1] || ends[i] < ends[i - 1]) return 0;
    slides ||= starts[i] > starts[i - 1] && starts[i] < ends[i - 1];
    widest = Math.max(widest, ends[i] - starts[i]);
  }
  return slides ? widest : 0;
}
