import type { Block } from '../../emit/block.ts';
import { type Code, js } from '../../emit/code.ts';
import type { Value } from '../../emit/value.ts';
import { GroupTable } from '../../kernels/group-table.ts';
import { CACHE_LINE_BYTES, fetchRows } from '../../kernels/prefetch.ts';
import type { Allocator } from '../../storage/allocator.ts';
import { outgrowsCache, type ScatteredRead } from '../look-ahead.ts';
import type { PipelineBuilder } from '../pipeline.ts';
import type { Routine } from '../routine.ts';
import { type Grouping, GroupLayout, type GroupShapes } from './group-layout.ts';
import { emitFeed, type Feed, stateRow } from './state-layout.ts';
import { type GroupRow, TableAccess } from './table-access.ts';
import { shapeOfValue } from './value-shape.ts';

const CELLS_PER_LINE = CACHE_LINE_BYTES / 8;

/** The end of a pipeline that folds its rows into groups. */
export class GroupUpdate {
  /** The shapes of this pipeline's own keys and arguments. */
  readonly shapes: GroupShapes;
  readonly #builder: PipelineBuilder;
  readonly #grouping: Grouping;
  readonly #keys: readonly Value[];
  readonly #lookUp: Block;
  readonly #feeds: readonly Feed[];

  constructor(grouping: Grouping, builder: PipelineBuilder) {
    const { row, block } = builder;
    this.#builder = builder;
    this.#grouping = grouping;
    this.#keys = grouping.keys.map((key) => row.value(key, block));
    this.#lookUp = block.placeholder();
    this.#feeds = grouping.aggregates.map((call) => {
      const feed = emitFeed(call, row, block);
      return { ...feed, block: feed.block.placeholder() };
    });
    const feeds = this.#feeds.map(({ args, nullable }) => ({
      args: args.map(shapeOfValue),
      skipsRows: nullable,
    }));
    this.shapes = { keys: this.#keys.map(shapeOfValue), feeds };
  }

  /** Emits the lookup and the updates, for a layout that holds `shapes`, and returns the table that they fill. */
  emit(shapes: GroupShapes, allocator: Allocator): Readonly<{ table: GroupTable; layout: GroupLayout }> {
    const layout = new GroupLayout(this.#grouping, shapes);
    const table = new GroupTable(layout.width, allocator);
    table.reset(layout.direct ? layout.directRows : GroupTable.rowsFor(0));
    const state = stateRow(this.#findGroup(layout, table));
    layout.folds.forEach((fold, i) => {
      const { args, block } = this.#feeds[i];
      fold.update(state, args, block, this.#builder.row.position);
    });
    return { table, layout };
  }

  #findGroup(layout: GroupLayout, table: GroupTable): GroupRow {
    const { routine } = this.#builder;
    const access = new TableAccess(table, routine.prologue);
    if (this.#keys.length === 0) return inLocals(layout.emitClaim(access, js`0`, js`1`, routine.prologue), routine);
    const block = this.#lookUp;
    const read = scatteredReadOf(layout, table);
    if (!layout.direct || outgrowsCache(read)) this.#builder.row.noteScatteredRead(read, block);
    const key = layout.keys.encode(this.#keys, block);
    if (layout.direct) return layout.emitClaim(access, layout.homeOf(key, access), layout.tagOf(key), block);
    const tag = block.constant('tag', layout.tagOf(key));
    return layout.emitFind(access, key, tag, tag, block);
  }
}

/** The place is the cell where the search for a row's group starts. */
function scatteredReadOf(layout: GroupLayout, table: GroupTable): ScatteredRead {
  const { keys } = layout.grouping;
  // A row may end in the next cache line, and a hashed group may lie in the row after its home.
  const lastCell = Math.min(CELLS_PER_LINE, (layout.direct ? 1 : 2) * layout.width - 1);
  return {
    keys,
    bytes: () => table.cells.byteLength,
    emitPlace(row, block, prologue) {
      const values = keys.map((expr) => row.value(expr, block));
      return js`${layout.homeOf(layout.keys.encode(values, block), new TableAccess(table, prologue))} * ${layout.width}`;
    },
    fetch(homes) {
      fetchRows(table.cells, homes);
      fetchRows(table.cells.subarray(lastCell), homes);
    },
  };
}

/** Keeps the one group of a whole-table aggregation in registers. */
function inLocals(row: GroupRow, { prologue, epilogue }: Routine): GroupRow {
  const locals = new Map<number, Code>();
  const cell = (index: number): Code => {
    const local = locals.get(index) ?? prologue.variable('state', row.cell(index));
    if (!locals.has(index)) epilogue.add(js`${row.cell(index)} = ${local}`);
    locals.set(index, local);
    return local;
  };
  return { ...row, cell };
}
