import type { LocalRows } from '../../src/plan/unresolved/data-frame.ts';
import { containsType, type DataType, type Field, field, structType, typeName } from '../../src/types/data-type.ts';
import { illegalArgument } from '../errors.ts';
import { layoutOf, Row, valuesOf } from '../row.ts';
import { type TypeLike, toDataType } from '../types/index.ts';
import { structEncoder } from './encode.ts';
import { describeValue, inferStruct, inferType, membersOf } from './infer.ts';

/** The relation behind `createDataFrame`. A schema that is not a struct makes one column, `value`. */
export function localRows(data: readonly unknown[], schema?: TypeLike | readonly string[]): LocalRows {
  const names = Array.isArray(schema) ? (schema as readonly string[]) : undefined;
  const declared = schema === undefined || names ? undefined : toDataType(schema as TypeLike);
  const ownNames = declared ? undefined : sharedNames(data);
  const rows = declared ? data : data.map(ownNames ? (row) => valuesOf(row as Row) : withMembers);
  const type = declared ?? inferRowType(rows, ownNames ?? names ?? []);
  const fields = type.kind === 'struct' ? type.fields : [field('value', type)];
  const encode = structEncoder(fields, 'The column ');
  const cells = rows.map((row, i) => {
    const encoded = type.kind === 'struct' ? row != null && encode(row) : encode([row]);
    if (encoded) return encoded;
    const message = `Row ${i + 1} must be an object or an array of ${fields.length} values, but is ${describeValue(row)}.`;
    throw illegalArgument(message, 'FIELD_STRUCT_LENGTH_MISMATCH');
  });
  if (names && names.length > fields.length) {
    throw illegalArgument(`There are ${names.length} names for ${fields.length} columns.`, 'AXIS_LENGTH_MISMATCH');
  }
  return {
    kind: 'localRows',
    schema: fields.map((each, i) => ({ ...each, name: names?.[i] ?? each.name })),
    rows: cells,
  };
}

/** Rows of one result go by position, since an object would reorder names such as `2024` and merge equal ones. */
function sharedNames(data: readonly unknown[]): readonly string[] | undefined {
  const [first] = data;
  if (!(first instanceof Row)) return undefined;
  const { names } = layoutOf(first);
  const areSame = (others: readonly string[]): boolean =>
    others === names || (others.length === names.length && others.every((name, i) => name === names[i]));
  return data.every((row) => row instanceof Row && areSame(layoutOf(row).names)) ? names : undefined;
}

/** Where types are inferred, other rows go by name, and a lone value is a row of one column. */
function withMembers(row: unknown): unknown {
  if (Array.isArray(row)) return row;
  const members = membersOf(row);
  if (members) return row instanceof Row ? Object.fromEntries(members) : row;
  return typeof row === 'object' && row !== null && row.toString === Object.prototype.toString && !(row instanceof Map)
    ? { ...row }
    : [row];
}

function inferRowType(rows: readonly unknown[], names: readonly string[]): DataType {
  const [first] = rows;
  if (rows.length === 0) throw illegalArgument('No rows give no types: pass a schema.', 'CANNOT_INFER_EMPTY_SCHEMA');
  if (Array.isArray(first) && !rows.every(Array.isArray)) {
    throw illegalArgument('The first row is an array, so all must be, unless there is a schema.', 'CANNOT_MERGE_TYPE');
  }
  const byPosition = (_: unknown, i: number): Field => {
    const name = names[i] ?? `_${i + 1}`;
    return field(
      name,
      inferType(
        rows.map((row) => (row as readonly unknown[])[i]),
        `The column ${name}`,
      ),
    );
  };
  const type = Array.isArray(first) ? structType(first.map(byPosition)) : inferStruct(rows, 'The column ');
  if (!containsType(type, ({ kind }) => kind === 'void')) return type;
  const message = `Some of ${typeName(type)} has only nulls or empty arrays, which give no type: pass a schema.`;
  throw illegalArgument(message, 'CANNOT_DETERMINE_TYPE');
}
