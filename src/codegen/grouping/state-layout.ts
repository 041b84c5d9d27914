import type { Block } from '../../emit/block.ts';
import { unlessNull } from '../../emit/branches.ts';
import { type Code, js, NEVER, not, or } from '../../emit/code.ts';
import { asPresent, datumOf, type Form, general, typed, type Value } from '../../emit/value.ts';
import { internalError } from '../../errors/conditions/general.ts';
import type { Fold, NumberSlot, StateLayout, StateRow, ValueSlot } from '../../functions/aggregate.ts';
import { implementationOf } from '../../functions/registry.ts';
import { TRUE } from '../../plan/calls.ts';
import type { AggregateCall } from '../../plan/expr.ts';
import { fingerprint } from '../../plan/expr-tree.ts';
import { isFloating } from '../../types/data-type.ts';
import { fitsInt32 } from '../../types/datum.ts';
import { settle } from '../calls.ts';
import { bytesOfValue, decodeNested, wordCountOf, wordView } from '../key-words.ts';
import type { Row } from '../row.ts';
import type { GroupRow } from './table-access.ts';
import { sampleOf, type ValueShape } from './value-shape.ts';

/** One row's arguments for an aggregate, and the block that runs if the aggregate takes the row, as it may not if `nullable`. */
export type Feed = Readonly<{ args: readonly Value[]; block: Block; nullable: boolean }>;

/** Evaluates a call's FILTER and arguments, and leaves out the NULLs that it skips. */
export function emitFeed(call: AggregateCall, row: Row, block: Block): Feed {
  const filtered = row.where(call.filter, block);
  const compares = call.name === 'min' || call.name === 'max';
  const args = call.args.map((arg) => (compares ? row.operand(arg, filtered) : row.value(arg, filtered)));
  const anyNull = implementationOf(call).nulls === 'handle' ? NEVER : or(...args.map(({ isNull }) => isNull));
  if (anyNull === NEVER) return { args, block: filtered, nullable: call.filter !== null };
  return { args: args.map(asPresent), block: filtered.when(not(anyNull)), nullable: true };
}

/** What an aggregate's state depends on. `skipsRows` if FILTER or a NULL may keep a row from it. */
export type FeedShape = Readonly<{ args: readonly ValueShape[]; skipsRows: boolean }>;

/** Lays the states of folding aggregates out in the cells of a row. All-zero cells are the empty state. */
export class StateCells {
  /** The cell after the last one. */
  end: number;
  readonly #maxRows: number;
  readonly #groupsHaveRows: boolean;
  /** Row counts, by which rows they count. */
  readonly #counts = new Map<string, NumberSlot>();

  constructor(firstCell: number, maxRows: number, groupsHaveRows: boolean) {
    this.#groupsHaveRows = groupsHaveRows;
    this.end = firstCell;
    this.#maxRows = maxRows;
  }

  add(call: AggregateCall, { args, skipsRows }: FeedShape): Fold {
    const take = (cells: number): number => {
      this.end += cells;
      return this.end - cells;
    };
    const counted = skipsRows
      ? [...call.args, call.filter ?? TRUE].map(fingerprint).join() + implementationOf(call).nulls
      : '';
    const countedBefore = this.#counts.has(counted);
    const layout: StateLayout = {
      maxRows: this.#maxRows,
      neverEmpty: this.#groupsHaveRows && !skipsRows,
      count: () => {
        if (!this.#counts.has(counted)) this.#counts.set(counted, { index: take(1) });
        return this.#counts.get(counted) as NumberSlot;
      },
      number: () => ({ index: take(1) }),
      value: (like) => ({ index: take(1 + PAYLOAD_CELLS[holdingOf(like)]), like }),
    };
    const fold = implementationOf(call).fold?.(layout, args.map(sampleOf), call);
    if (!fold) throw internalError(`${call.name} is not a fold`);
    const count = countedBefore ? undefined : this.#counts.get(counted);
    return count ? keepingCount(fold, count) : fold;
  }
}

function keepingCount(fold: Fold, count: NumberSlot): Fold {
  return {
    update(state, args, block, position) {
      fold.update(state, args, block, position);
      block.add(js`${state.number(count)}++`);
    },
    merge(state, other, block) {
      fold.merge(state, other, block);
      block.add(js`${state.number(count)} += ${other.number(count)}`);
    },
    result: (state, block) => fold.result(state, block),
  };
}

/** A value slot is a cell that is 0 for NULL, then the payload. */
const PAYLOAD_CELLS = { number: 1, long: 1, wideLong: 2, bytes: 2 } as const;

function holdingOf({ form, type }: Value): keyof typeof PAYLOAD_CELLS {
  if (form === 'narrow' || form === 'coded' || type.kind === 'boolean' || isFloating(type)) return 'number';
  const words = wordCountOf(type);
  return words === 0 ? 'bytes' : words === 2 ? 'long' : 'wideLong';
}

export function stateRow(row: GroupRow): StateRow {
  return {
    number: ({ index }) => row.cell(index),
    read: (slot, block) => readValue(row, slot, block),
    write: (slot, value, block) => {
      block.add(js`${row.cell(slot.index)} = ${value.isNull === NEVER ? js`1` : js`+${not(value.isNull)}`}`);
      writePayload(row, slot, value, value.isNull === NEVER ? block : block.when(not(value.isNull)));
    },
  };
}

function readValue(row: GroupRow, { index, like }: ValueSlot, block: Block): Value {
  const { type } = like;
  const isNull = block.constant('isNull', js`${row.cell(index)} === 0`);
  const withForm = (form: Form): Value => settle(typed(form, type, isNull), type, block);
  switch (holdingOf(like)) {
    case 'number':
      return withForm(numberForm(row.cell(index + 1), like));
    case 'long':
      return withForm(general(row.long(index + 1)));
    case 'wideLong':
      return withForm(general(js`(${row.long(index + 2)} << 64n) | BigInt.asUintN(64, ${row.long(index + 1)})`));
    case 'bytes': {
      const [bytes, start] = [js`${row.table}.heap`, js`(${row.cell(index + 1)} | 0)`];
      if (type.kind === 'string' || type.kind === 'binary') {
        return withForm({ form: 'utf8', bytes, start, end: js`${start} + (${row.cell(index + 2)} | 0)`, ascii: false });
      }
      return unlessNull(block, isNull, type, (present) => settle(decodeNested(type, bytes, start), type, present));
    }
  }
}

function numberForm(cell: Code, like: Value): Form {
  if (like.form === 'coded') return { ...like, code: js`${cell} | 0` };
  if (like.form === 'narrow') return { ...like, code: fitsInt32(like) ? js`${cell} | 0` : cell };
  return general(like.type.kind === 'boolean' ? js`${cell} !== 0` : cell);
}

function writePayload(row: GroupRow, { index, like }: ValueSlot, value: Value, block: Block): void {
  const holding = holdingOf(like);
  if (holding === 'number') {
    const isNumber = value.form === 'narrow' || value.form === 'coded';
    block.add(js`${row.cell(index + 1)} = ${isNumber ? value.code : js`Number(${datumOf(value)})`}`);
  } else if (holding === 'bytes') {
    const { bytes, start, end } = bytesOfValue(value, 'value', block);
    const [offset, length] = [row.cell(index + 1), row.cell(index + 2)];
    block
      .when(js`${end} - ${start} <= ${length}`)
      .add(js`${row.table}.storeAt(${offset} | 0, ${wordView(bytes)}, ${start}, ${end})`);
    block.otherwise().add(js`${offset} = ${row.table}.store(${wordView(bytes)}, ${start}, ${end})`);
    block.add(js`${length} = ${end} - ${start}`);
  } else {
    const long = block.constant('long', datumOf(value));
    block.add(js`${row.long(index + 1)} = ${long}`);
    if (holding === 'wideLong') block.add(js`${row.long(index + 2)} = ${long} >> 64n`);
  }
}
