import type { Block } from '../emit/block.ts';
import { bind, type Code, js, NEVER, or } from '../emit/code.ts';
import {
  type Dictionary,
  type Form,
  type General,
  general,
  narrow,
  placeholderFor,
  typed,
  type Value,
} from '../emit/value.ts';
import { asBuffer } from '../runtime/utf8.ts';
import { privateMemory } from '../storage/allocator.ts';
import type { StringDictionary, Vector } from '../storage/vector.ts';
import { type DataType, isFloating } from '../types/data-type.ts';
import { type Bounds, fitsInt32 } from '../types/datum.ts';
import { type ColumnShape, partOf, partTypesOf, shapeOfVectors } from './column-shape.ts';
import { type ColumnView, ColumnViewer } from './column-view.ts';

type Member = Exclude<keyof ColumnView, 'part'>;

/** How generated code reaches one column's arrays. `bounds` may be tighter than the shape's, after a filter. */
export type ColumnAccess = Readonly<{
  type: DataType;
  shape: ColumnShape;
  bounds?: Bounds;
  member(name: Member): Code;
  part(position: number, type: DataType, shape: ColumnShape): ColumnAccess;
}>;

const MEMBERS: Readonly<Record<Member, Code>> = {
  nulls: js`nulls`,
  values: js`values`,
  words: js`words`,
  bytes: js`bytes`,
  starts: js`starts`,
  ends: js`ends`,
  read: js`read`,
};

/** A column whose view is an argument. Its arrays are fetched in `prologue`, under a name that tells their type. */
export function passedColumn(view: Code, type: DataType, shape: ColumnShape, prologue: Block): ColumnAccess {
  const fetched: Partial<Record<Member, Code>> = {};
  const member = (name: Member): Code => {
    const hint = name === 'values' && 'array' in shape ? shape.array.replace('Array', 's').toLowerCase() : name;
    fetched[name] ??= prologue.constant(hint, js`${view}.${MEMBERS[name]}`);
    return fetched[name];
  };
  const part: ColumnAccess['part'] = (position, ...described) =>
    passedColumn(js`${view}.part(${position})`, ...described, prologue);
  return { type, shape, member, part };
}

/** A column that is one vector, bound into the code. */
export function boundColumn(vector: Vector, type: DataType): ColumnAccess {
  const shape = shapeOfVectors([vector], type);
  const view = new ColumnViewer(shape, type, privateMemory).view(vector);
  const part: ColumnAccess['part'] = (position, partType) => boundColumn(partOf(vector, position), partType);
  return { type, shape, member: (name) => bind(view[name], name), part };
}

/** Reads a row. Where `absent` holds the result is NULL, but the row must still exist. */
export function loadColumn(access: ColumnAccess, row: Code, block: Block, absent: Code = NEVER): Value {
  const stored = access.shape.nullable ? js`${access.member('nulls')}[${row}] !== 0` : NEVER;
  const isNull = block.constant('isNull', or(absent, stored));
  return typed(loadForm(access, row, block), access.type, isNull);
}

function loadForm(access: ColumnAccess, row: Code, block: Block): Form {
  const { type, shape, bounds, member } = access;
  const element = (): Code => js`${member('values')}[${row}]`;
  switch (shape.layout) {
    case 'numbers': {
      if (type.kind === 'boolean') return general(block.constant('value', js`${element()} !== 0`));
      if (isFloating(type)) return general(block.constant('value', element()));
      const asInt32 = shape.array === 'Float64Array' && fitsInt32(bounds ?? shape);
      return narrow(block.constant('value', asInt32 ? js`${element()} | 0` : element()), bounds ?? shape);
    }
    case 'longs': {
      // Left unloaded: a use that needs only the words never makes a BigInt.
      const words = { low: js`${member('words')}[2 * ${row}]`, high: js`${member('words')}[2 * ${row} + 1]` };
      return { form: 'general', code: element(), words };
    }
    case 'codes':
      return { form: 'coded', code: block.constant('code', element()), dictionary: emittable(shape.dictionary) };
    case 'slices': {
      const start = block.constant('start', js`${member('starts')}[${row}]`);
      const end = block.constant('end', js`${member('ends')}[${row}]`);
      return { form: 'utf8', bytes: member('bytes'), start, end, ascii: shape.ascii };
    }
    case 'datums':
      if (shape.parts) return loadNested(access, shape.parts, row, block);
      return general(block.constant('value', js`${member('read')}(${row}) ?? ${placeholderFor(type)}`));
  }
}

/** The datum is made where it is first used. A call that reads only a part never makes it. */
function loadNested(
  { type, member, part }: ColumnAccess,
  shapes: readonly ColumnShape[],
  row: Code,
  block: Block,
): General {
  const code = js`(${block.variable('datum', js`null`)} ??= ${member('read')}(${row}))`;
  const loadPart = (position: number, index: Code, where: Block, absent?: Code): Value =>
    loadColumn(part(position, partTypesOf(type)[position], shapes[position]), index, where, absent);
  if (type.kind === 'struct')
    return { form: 'general', code, field: (ordinal, ...site) => loadPart(ordinal, row, ...site) };
  const [start, end] = [js`${member('starts')}[${row}]`, js`${member('ends')}[${row}]`];
  return { form: 'general', code, elements: { start, end, at: (index, where) => loadPart(0, index, where) } };
}

export function emittable(dictionary: StringDictionary): Dictionary {
  return { ...dictionary, bytes: asBuffer(dictionary.bytes) };
}
