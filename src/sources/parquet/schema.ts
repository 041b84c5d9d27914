// Parquet's schema as Spark's types, with the levels that say where each value belongs.
import type { SchemaElement, SchemaTree } from 'hyparquet';
import {
  arrayType,
  BIGINT,
  BINARY,
  BOOLEAN,
  CALENDAR_INTERVAL,
  DATE,
  type DataType,
  DOUBLE,
  decimalType,
  type Field,
  FLOAT,
  field,
  INT,
  MAX_PRECISION,
  mapType,
  SMALLINT,
  STRING,
  structType,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  TINYINT,
  type TypeKind,
  VOID,
} from '../../types/data-type.ts';
import { TIME_OF_DAY } from '../columnar/longs.ts';

/** A value exists from definition level `exists`, is not NULL from `present`, and repeats at level `repetition`. */
type Levels = Readonly<{ exists: number; present: number; repetition: number }>;

/** `meaning` is set where the physical and the SQL type do not say how to read the bytes. */
type LeafType = Readonly<{ type: DataType; meaning?: 'unsigned' | 'MILLIS' | 'NANOS' | 'uuid' }>;

export type Leaf = Levels &
  LeafType &
  Readonly<{ kind: 'leaf'; column: number; physical: NonNullable<SchemaElement['type']>; fixedLength: number }>;

type List = Levels & Readonly<{ kind: 'list'; type: DataType; item: Node }>;
type Struct = Levels & Readonly<{ kind: 'struct'; type: DataType; members: readonly Node[] }>;

/** A map is a list of structs, as it is in a vector. */
export type Node = Leaf | List | Struct;

export type FileSchema = Readonly<{ fields: readonly Field[]; nodes: readonly Node[] }>;

export function readSchema(root: SchemaTree, binaryAsString: boolean): FileSchema {
  let columns = 0;

  function member(tree: SchemaTree, parent: Levels): Node {
    const { repetition_type: repetition } = tree.element;
    if (repetition === 'REPEATED') return list(parent, (levels) => value(tree, levels));
    return value(tree, repetition === 'OPTIONAL' ? { ...parent, present: parent.present + 1 } : parent);
  }

  function list(levels: Levels, readItem: (levels: Levels) => Node): List {
    const item = readItem({
      exists: levels.present + 1,
      present: levels.present + 1,
      repetition: levels.repetition + 1,
    });
    return { kind: 'list', ...levels, type: arrayType(item.type), item };
  }

  function struct({ children }: SchemaTree, levels: Levels): Struct {
    const members = children.map((child) => member(child, levels));
    const type = structType(members.map((node, i) => field(children[i].element.name, node.type)));
    return { kind: 'struct', ...levels, type, members };
  }

  function value(tree: SchemaTree, levels: Levels): Node {
    const { element, children } = tree;
    if (children.length === 0) {
      if (!element.type) throw new Error(`its group ${element.name} has no fields`);
      const layout = { column: columns++, physical: element.type, fixedLength: element.type_length ?? 0 };
      const leaf = leafType(element, binaryAsString);
      if (!canHold(element.type, leaf))
        throw new Error(`its column ${element.name} stores ${leaf.type.kind} as ${element.type}`);
      return { kind: 'leaf', ...levels, ...leaf, ...layout };
    }
    const annotation = element.logical_type?.type ?? element.converted_type;
    const [repeated] = children;
    const isMap = annotation === 'MAP' || annotation === 'MAP_KEY_VALUE';
    const wraps = children.length === 1 && repeated.element.repetition_type === 'REPEATED';
    if (!wraps || (!isMap && annotation !== 'LIST')) return struct(tree, levels);
    if (isMap && repeated.children.length === 2) {
      const entries = list(levels, (inner) => struct(repeated, inner));
      const [key, mapped] = (entries.item as Struct).members;
      return { ...entries, type: mapType(key.type, mapped.type) };
    }
    // Old writers made the repeated field the element itself, where new ones put the element inside it.
    const { name } = repeated.element;
    const isElement = repeated.children.length !== 1 || name === 'array' || name === `${element.name}_tuple`;
    return list(levels, (inner) => (isElement ? value(repeated, inner) : member(repeated.children[0], inner)));
  }

  const { members } = struct(root, { exists: 0, present: 0, repetition: 0 });
  return { fields: members.map(({ type }, i) => field(root.children[i].element.name, type)), nodes: members };
}

const INTEGERS = new Map<string, LeafType>([
  ['INT_8', { type: TINYINT }],
  ['INT_16', { type: SMALLINT }],
  ['UINT_8', { type: SMALLINT }],
  ['UINT_32', { type: BIGINT, meaning: 'unsigned' }],
  ['UINT_64', { type: decimalType(20, 0), meaning: 'unsigned' }],
]);

const PHYSICAL_TYPES = new Map<string | undefined, DataType>([
  ['BOOLEAN', BOOLEAN],
  ['INT32', INT],
  ['INT64', BIGINT],
  ['INT96', TIMESTAMP],
  ['FLOAT', FLOAT],
  ['DOUBLE', DOUBLE],
]);

const HELD_KINDS: Readonly<Record<Leaf['physical'], readonly TypeKind[]>> = {
  BOOLEAN: ['boolean'],
  INT32: ['tinyint', 'smallint', 'int', 'bigint', 'decimal', 'date', 'dayTimeInterval'],
  INT64: ['bigint', 'decimal', 'timestamp', 'timestamp_ntz', 'dayTimeInterval'],
  INT96: ['timestamp', 'timestamp_ntz'],
  FLOAT: ['float'],
  DOUBLE: ['double'],
  BYTE_ARRAY: ['string', 'binary', 'decimal'],
  FIXED_LEN_BYTE_ARRAY: ['string', 'binary', 'decimal', 'float', 'calendarInterval'],
};

function canHold(physical: Leaf['physical'], { type }: LeafType): boolean {
  return type.kind === 'void' || HELD_KINDS[physical].includes(type.kind);
}

function leafType(element: SchemaElement, binaryAsString: boolean): LeafType {
  const { logical_type: logical, converted_type: converted = '', name } = element;
  const annotation: string = logical?.type ?? converted;
  const unit = logical && 'unit' in logical ? logical.unit : converted.endsWith('MILLIS') ? 'MILLIS' : 'MICROS';
  const meaning = unit === 'MICROS' ? undefined : unit;
  if (annotation === 'DECIMAL') {
    const { precision = 0, scale = 0 } = logical?.type === 'DECIMAL' ? logical : element;
    if (precision > MAX_PRECISION)
      throw new Error(`its column ${name} has ${precision} digits, and DECIMAL holds ${MAX_PRECISION}`);
    if (!(precision > 0 && scale >= 0 && scale <= precision))
      throw new Error(`its column ${name} has an impossible scale`);
    return { type: decimalType(precision, scale) };
  }
  if (annotation.startsWith('TIMESTAMP')) {
    return { type: logical?.type === 'TIMESTAMP' && !logical.isAdjustedToUTC ? TIMESTAMP_NTZ : TIMESTAMP, meaning };
  }
  if (annotation.startsWith('TIME')) return { type: TIME_OF_DAY, meaning };
  if (annotation === 'DATE') return { type: DATE };
  if (annotation === 'NULL') return { type: VOID };
  if (annotation === 'FLOAT16') return { type: FLOAT };
  if (annotation === 'UUID') return { type: STRING, meaning: 'uuid' };
  if (converted === 'INTERVAL') return { type: CALENDAR_INTERVAL };
  const isText =
    ['STRING', 'UTF8', 'ENUM', 'JSON'].includes(annotation) || (binaryAsString && element.type === 'BYTE_ARRAY');
  const integer = logical?.type === 'INTEGER' ? `${logical.isSigned ? '' : 'U'}INT_${logical.bitWidth}` : converted;
  return INTEGERS.get(integer) ?? { type: PHYSICAL_TYPES.get(element.type) ?? (isText ? STRING : BINARY) };
}
