import { type DataType, type Field, isNested, MAX_PRECISION } from '../../types/data-type.ts';
import type { LocalCell } from '../unresolved/data-frame.ts';
import type { ColumnDefinition } from '../unresolved/definition.ts';
import { byKind, demand, flag, integer, listOf, oneOf, optional, pairOf, record, type Shape, text } from './shape.ts';

const YEAR_MONTH = ['year', 'month'];
const DAY_TIME = ['day', 'hour', 'minute', 'second'];

export const INT_MAX = 2 ** 31 - 1;

export const name = listOf(text, 1);
export const texts = listOf(text);
export const options = listOf(pairOf(text, text));

export const dataType: Shape = (value) => DATA_TYPE(value);

const fieldMembers = { name: text, type: dataType, nullable: flag, comment: optional(text) };
export const fields = listOf(record<Field>(fieldMembers));
export const columns = listOf(record<ColumnDefinition>({ ...fieldMembers, default: optional(text) }));

const inOrder =
  (units: readonly string[]) =>
  ({ start, end }: Readonly<{ start: string; end: string }>): void =>
    demand(units.indexOf(start) <= units.indexOf(end), 'must start with its larger unit');

const DATA_TYPE = byKind<DataType, 'postgres'>(
  { postgres: optional(text) },
  {
    void: {},
    boolean: {},
    tinyint: {},
    smallint: {},
    int: {},
    bigint: {},
    float: {},
    double: {},
    decimal: { precision: integer(1, MAX_PRECISION), scale: integer(0, MAX_PRECISION) },
    string: {
      declared: optional(
        record<{ as: string; length: number }>({ as: oneOf('char', 'varchar'), length: integer(0, INT_MAX) }),
      ),
    },
    binary: {},
    date: {},
    timestamp: {},
    timestamp_ntz: {},
    yearMonthInterval: { start: oneOf(...YEAR_MONTH), end: oneOf(...YEAR_MONTH) },
    dayTimeInterval: { start: oneOf(...DAY_TIME), end: oneOf(...DAY_TIME) },
    calendarInterval: {},
    array: { element: dataType, containsNull: flag },
    map: { key: dataType, value: dataType, valueContainsNull: flag },
    struct: { fields },
  },
  {
    decimal: ({ precision, scale }) => demand(scale <= precision, 'must not have a scale above its precision'),
    yearMonthInterval: inOrder(YEAR_MONTH),
    dayTimeInterval: inOrder(DAY_TIME),
  },
);

function fitsBits(digits: string, bits: number): boolean {
  return /^[+-]?\d{1,19}$/.test(digits) && BigInt.asIntN(bits, BigInt(digits)) === BigInt(digits);
}

/** See `Literal`. Dates and the range of decimals are left to the analyzer, as they are for SQL. */
function isSpelling(given: string, { kind }: DataType): boolean {
  switch (kind) {
    case 'boolean':
      return given === 'true' || given === 'false';
    case 'tinyint':
      return fitsBits(given, 8);
    case 'smallint':
      return fitsBits(given, 16);
    case 'int':
    case 'yearMonthInterval':
      return fitsBits(given, 32);
    case 'bigint':
    case 'dayTimeInterval':
      return fitsBits(given, 64);
    case 'float':
    case 'double':
      return /^(?:NaN|[+-]?(?:Infinity|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?))$/.test(given);
    case 'decimal':
      return /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d{1,3})?$/.test(given);
    case 'binary':
      return given.length % 2 === 0 && !/[^\da-f]/i.test(given);
    case 'calendarInterval': {
      const parts = given.split(' ', 4);
      return parts.length === 3 && parts.every((part, i) => fitsBits(part, i < 2 ? 32 : 64));
    }
    default:
      return kind === 'string' || kind === 'date' || kind === 'timestamp' || kind === 'timestamp_ntz';
  }
}

/** A literal's text, or a cell of rows that the client holds. */
export function checkValue(cell: LocalCell, type: DataType): void {
  if (cell === null) return;
  const fits = isNested(type) ? Array.isArray(cell) : typeof cell === 'string' && isSpelling(cell, type);
  if (!fits) demand(false, `has a value that is no ${type.kind}`);
  if (typeof cell === 'string') return;
  if (type.kind === 'array') for (const element of cell) checkValue(element, type.element);
  if (type.kind === 'struct') {
    demand(cell.length === type.fields.length, 'has a row or struct with the wrong number of values');
    for (const [i, field] of type.fields.entries()) checkValue(cell[i], field.type);
  }
  if (type.kind !== 'map') return;
  for (const entry of cell as readonly LocalCell[][]) {
    demand(Array.isArray(entry) && entry.length === 2, 'has a map whose entries are not pairs');
    checkValue(entry[0], type.key);
    checkValue(entry[1], type.value);
  }
}
