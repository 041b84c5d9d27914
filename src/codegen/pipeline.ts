import type { Block } from '../emit/block.ts';
import { mergeBranches } from '../emit/branches.ts';
import { bind, type Code, joinCode, js, NEVER, newName, not } from '../emit/code.ts';
import { datumOrNull, elementsOf, fromDatumOrNull, narrow, typed } from '../emit/value.ts';
import { implementationOf, isVolatile } from '../functions/registry.ts';
import type { Column, Expr } from '../plan/expr.ts';
import type { Assignment, Expand, Generate } from '../plan/logical.ts';
import type { Bounds } from '../types/datum.ts';
import type { ColumnShape } from './column-shape.ts';
import type { ColumnView } from './column-view.ts';
import type { Compiled } from './compile.ts';
import { loadColumn, passedColumn } from './load-column.ts';
import { LookAhead, type PlaceLister, type ScatteredRead } from './look-ahead.ts';
import { emitProbe, multipliesRows, type ProbeStep } from './probe.ts';
import { Routine } from './routine.ts';
import { Row, type RowOptions } from './row.ts';

/**
 * An operator that needs no more than the row in hand. One beneath a UNION counts positions from `firstPosition`,
 * where its input of that UNION starts, so that a seeded `rand` gives what it would give without the UNION.
 */
export type Step = Operation & Readonly<{ firstPosition?: number }>;

type Operation =
  | Readonly<{ kind: 'filter'; condition: Expr }>
  | Readonly<{ kind: 'project'; assignments: readonly Assignment[] }>
  | Omit<Expand, 'input'>
  | Omit<Generate, 'input'>
  | ProbeStep;

/** `bounds`, if set, are what the source's filters leave of the shape's. They leave no NULLs. */
export type SourceColumn = Readonly<{ column: Column; shape: ColumnShape; bounds?: Bounds }>;

export type PipelineCode = Readonly<{
  columns: readonly SourceColumn[];
  steps: readonly Step[];
}>;

/** What the generated loop shares with its driver. */
export class PipelineState {
  /** The position of the chunk's row 0. */
  chunkPosition = 0;
  /** The position of the next row that a step has multiplied. */
  nextPosition = 0;
  /** Rows after the source and after each step, if they are being counted. */
  counts: Float64Array | null = null;
  /** If set, the loop runs over these rows instead of a range. */
  selection: Int32Array | null = null;
  checkpoint: () => void = () => {};
}

/** Runs the rows from `start` up to `end`, or those places of the selection. */
export type PipelineFunction<Result = void> = Compiled<
  [start: number, end: number, views: readonly ColumnView[]],
  Result
>;

const LOOPS_PER_CHECKPOINT = 65536;
const POSITIONS: Bounds = { min: 0, max: 2 ** 31 - 1 };

export function stepMultipliesRows(step: Step): boolean {
  return step.kind === 'probe' ? multipliesRows(step) : step.kind === 'expand' || step.kind === 'generate';
}

/** Fuses a source and its steps into one loop. A sink then adds its own code to `block`. */
export class PipelineBuilder {
  readonly routine = new Routine();
  readonly row: Row;
  readonly lookAheads: LookAhead[] = [];
  /** The block that runs for each row that the last step gives. */
  block: Block;
  readonly #code: PipelineCode;
  readonly #state: PipelineState;
  readonly #parameters = ['start', 'end', 'views'].map(newName);
  #fuel: Code | undefined;
  /** The row's position in the whole flow. */
  #position: () => Code;

  constructor(code: PipelineCode, state: PipelineState, options: RowOptions) {
    const { columns, steps } = code;
    this.#code = code;
    const [start, end, views] = this.#parameters;
    const selective = state.selection !== null;
    const index = newName(selective ? 'i' : 'row');
    this.#state = state;
    this.row = new Row(options);
    this.block = this.routine.body.open(js`for (let ${index} = ${start}; ${index} < ${end}; ${index}++)`);
    const sourceRow = selective
      ? this.block.constant('row', js`${bind(state.selection, 'selection')}[${index}]`)
      : index;
    this.#position = () => js`(${bind(state, 'state')}.chunkPosition + ${sourceRow})`;
    columns.forEach(({ column, shape, bounds }, i) => {
      const filtered = bounds ? { ...shape, nullable: false } : shape;
      const access = { ...passedColumn(js`${views}[${i}]`, column.type, filtered, this.routine.prologue), bounds };
      this.row.define(column, (block) => loadColumn(access, sourceRow, block));
    });
    this.row.noteScatteredRead = (read, block) => this.#lookAheadFor(read, block);
    this.#count(0);
    steps.forEach((step, i) => {
      const [position, { firstPosition }] = [this.#position, step];
      this.row.position = firstPosition ? () => js`(${position()} - ${bind(firstPosition, 'first')})` : position;
      this.#emitStep(step);
      if (stepMultipliesRows(step)) this.#renumberRows();
      this.#count(i + 1);
    });
    this.row.position = this.#position;
  }

  compile<Result = void>(): PipelineFunction<Result> {
    return this.routine.compile(...this.#parameters);
  }

  #lookAheadFor(read: ScatteredRead, block: Block): void {
    // Anything but a column could fail on a row that an earlier step leaves out.
    const isInSource = (key: Expr): boolean =>
      key.kind === 'column' && this.#code.columns.some(({ column }) => column.id === key.id);
    if (!read.keys.every(isInSource)) return;
    const lookAhead = new LookAhead(read, (places) => this.#compileLister(read, places));
    const reached = this.routine.prologue.variable('reached', js`0`);
    block.add(js`${reached}++`);
    this.routine.epilogue.add(js`${bind(lookAhead, 'lookAhead')}.reached += ${reached}`);
    this.lookAheads.push(lookAhead);
  }

  /** A second loop over the same source rows, without the steps. */
  #compileLister(read: ScatteredRead, places: Int32Array): PlaceLister {
    const state = Object.assign(new PipelineState(), { selection: this.#state.selection });
    const lister = new PipelineBuilder({ columns: this.#code.columns, steps: [] }, state, this.row.options);
    const { row, block, routine } = lister;
    const [count, place] = [routine.prologue.variable('count', js`0`), read.emitPlace(row, block, routine.prologue)];
    block.add(js`${bind(places, 'places')}[${count}++] = ${place}`);
    return lister.compile();
  }

  #emitStep(step: Step): void {
    const { row, block } = this;
    switch (step.kind) {
      case 'filter':
        this.block = row.where(step.condition, block);
        break;
      case 'project':
        for (const { column, expr } of step.assignments) row.compute(column, expr, block);
        break;
      case 'expand':
        this.#emitExpand(step);
        break;
      case 'generate':
        if (!this.#emitUnnest(step)) this.#emitGenerate(step);
        break;
      case 'probe':
        this.block = emitProbe(step, row, block, (loop) => this.#tick(loop));
        break;
    }
  }

  #emitExpand({ projections, output }: Omit<Expand, 'input'>): void {
    this.row.computeInputs(projections.flat(), this.block);
    const copy = newName('copy');
    const loop = this.block.open(js`for (let ${copy} = 0; ${copy} < ${projections.length}; ${copy}++)`);
    const declarations = loop.placeholder();
    const cases = projections.map((exprs, i) => {
      const block = loop.when(js`${copy} === ${i}`);
      return exprs.map((expr) => ({ block, value: this.row.value(expr, block) }));
    });
    output.forEach((column, i) => {
      const branches = cases.map((values) => values[i]);
      const merged = mergeBranches(declarations, column.type, branches, true);
      this.row.define(column, () => merged);
    });
    this.block = loop;
  }

  /** Loops over the elements of a stored array where they lie, if that is what the step does. */
  #emitUnnest({ generator, outer, generated }: Omit<Generate, 'input'>): boolean {
    if (outer || !implementationOf(generator).unnests || isVolatile(generator.args[0])) return false;
    const array = this.row.value(generator.args[0], this.block);
    const elements = elementsOf(array);
    if (!elements) return false;
    const item = newName('item');
    const present = array.isNull === NEVER ? this.block : this.block.when(not(array.isNull));
    const first = present.constant('first', elements.start);
    this.block = present.open(js`for (let ${item} = ${first}; ${item} < ${elements.end}; ${item}++)`);
    this.#tick(this.block);
    const [element, position] = generated.toReversed();
    this.row.define(element, (block) => elements.at(item, block));
    if (position) this.row.define(position, () => typed(narrow(js`(${item} - ${first})`, POSITIONS), position.type));
    return true;
  }

  #emitGenerate({ generator, outer, generated }: Omit<Generate, 'input'>): void {
    const { row, block } = this;
    const args = generator.args.map((arg) => datumOrNull(row.value(arg, block)));
    const kernel = bind(implementationOf(generator).prepare(generator), 'generate');
    const lists = block.constant('lists', js`${kernel}(${joinCode(args)})`);
    const length = block.constant('length', js`${lists} === null ? 0 : ${lists}[0].length`);
    const item = newName('item');
    const rounds = outer ? js`Math.max(${length}, 1)` : length;
    this.block = block.open(js`for (let ${item} = 0; ${item} < ${rounds}; ${item}++)`);
    this.#tick(this.block);
    generated.forEach((column, i) => {
      const datum = outer ? js`${length} === 0 ? null : ${lists}[${i}][${item}]` : js`${lists}[${i}][${item}]`;
      row.define(column, (where) => fromDatumOrNull(datum, column.type, where));
    });
  }

  /** Rows made from one source row need positions of their own. They are counted only if something asks. */
  #renumberRows(): void {
    const place = this.block.placeholder();
    let position: Code | undefined;
    this.#position = () => {
      position ??= place.constant('position', js`${bind(this.#state, 'state')}.nextPosition++`);
      return position;
    };
  }

  #tick(loop: Block): void {
    this.#fuel ??= this.routine.prologue.variable('fuel', js`${LOOPS_PER_CHECKPOINT}`);
    const spent = loop.when(js`--${this.#fuel} === 0`);
    spent.add(js`${this.#fuel} = ${LOOPS_PER_CHECKPOINT}`);
    spent.add(js`${bind(this.#state, 'state')}.checkpoint()`);
  }

  #count(step: number): void {
    if (this.#state.counts) this.block.add(js`${bind(this.#state.counts, 'counts')}[${step}]++`);
  }
}
