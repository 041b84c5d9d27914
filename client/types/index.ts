// PySpark's `sql.types`. Each object wraps the plain definition that plans carry.
import * as plain from '../../src/types/data-type.ts';
import { withNullableParts } from '../../src/types/nullable.ts';
import { illegalArgument } from '../errors.ts';
import { fieldJson, fieldsOfJson, typeJson } from './json.ts';
import { parseType } from './parse.ts';
import { columnDdl, longName, schemaTree } from './text.ts';

/** A type, or its SQL: `'int'`, `'array<string>'`, or for a struct also `'id INT, name STRING'`. */
export type TypeLike = DataType | string;

export abstract class DataType {
  abstract readonly definition: plain.DataType;

  static fromDDL(ddl: string): DataType {
    return wrapType(parseType(ddl));
  }

  typeName(): string {
    return longName(this.definition);
  }

  simpleString(): string {
    return plain.typeName(this.definition);
  }

  jsonValue(): unknown {
    return typeJson(this.definition);
  }

  json(): string {
    return JSON.stringify(this.jsonValue());
  }

  toString(): string {
    return this.simpleString();
  }
}

export class NullType extends DataType {
  readonly definition = plain.VOID;
}

export class BooleanType extends DataType {
  readonly definition = plain.BOOLEAN;
}

export class ByteType extends DataType {
  readonly definition = plain.TINYINT;
}

export class ShortType extends DataType {
  readonly definition = plain.SMALLINT;
}

export class IntegerType extends DataType {
  readonly definition = plain.INT;
}

export class LongType extends DataType {
  readonly definition = plain.BIGINT;
}

export class FloatType extends DataType {
  readonly definition = plain.FLOAT;
}

export class DoubleType extends DataType {
  readonly definition = plain.DOUBLE;
}

export class StringType extends DataType {
  readonly definition = plain.STRING;
}

/** Only a table keeps the length. In a DataFrame, as in Spark, it is a STRING. */
abstract class SizedStringType extends DataType {
  readonly length: number;
  readonly definition: plain.DataType;
  readonly #name: string;

  constructor(name: 'char' | 'varchar', length: number) {
    super();
    this.length = length;
    this.definition = parseType(`${name}(${length})`);
    this.#name = name;
  }

  override simpleString(): string {
    return `${this.#name}(${this.length})`;
  }
}

export class CharType extends SizedStringType {
  constructor(length: number) {
    super('char', length);
  }
}

export class VarcharType extends SizedStringType {
  constructor(length: number) {
    super('varchar', length);
  }
}

export class BinaryType extends DataType {
  readonly definition = plain.BINARY;
}

export class DateType extends DataType {
  readonly definition = plain.DATE;
}

export class TimestampType extends DataType {
  readonly definition = plain.TIMESTAMP;
}

export class TimestampNTZType extends DataType {
  readonly definition = plain.TIMESTAMP_NTZ;
}

export class CalendarIntervalType extends DataType {
  readonly definition = plain.CALENDAR_INTERVAL;
}

export class DecimalType extends DataType {
  readonly precision: number;
  readonly scale: number;
  readonly definition: plain.DataType;

  constructor(precision = 10, scale = 0) {
    super();
    this.precision = precision;
    this.scale = scale;
    this.definition = parseType(`decimal(${precision},${scale})`);
  }
}

export class YearMonthIntervalType extends DataType {
  readonly definition: plain.DataType;

  constructor(start?: plain.YearMonthUnit, end: plain.YearMonthUnit = start ?? 'month') {
    super();
    this.definition = { kind: 'yearMonthInterval', start: start ?? 'year', end };
  }
}

export class DayTimeIntervalType extends DataType {
  readonly definition: plain.DataType;

  constructor(start?: plain.DayTimeUnit, end: plain.DayTimeUnit = start ?? 'second') {
    super();
    this.definition = { kind: 'dayTimeInterval', start: start ?? 'day', end };
  }
}

export class ArrayType extends DataType {
  readonly elementType: DataType;
  readonly containsNull: boolean;

  constructor(elementType: TypeLike, containsNull = true) {
    super();
    this.elementType = asType(elementType);
    this.containsNull = containsNull;
  }

  get definition(): plain.DataType {
    return plain.arrayType(this.elementType.definition, this.containsNull);
  }
}

export class MapType extends DataType {
  readonly keyType: DataType;
  readonly valueType: DataType;
  readonly valueContainsNull: boolean;

  constructor(keyType: TypeLike, valueType: TypeLike, valueContainsNull = true) {
    super();
    this.keyType = asType(keyType);
    this.valueType = asType(valueType);
    this.valueContainsNull = valueContainsNull;
  }

  get definition(): plain.DataType {
    return plain.mapType(this.keyType.definition, this.valueType.definition, this.valueContainsNull);
  }
}

export type FieldMetadata = Readonly<{ comment?: string }>;

export class StructField {
  readonly name: string;
  readonly dataType: DataType;
  readonly nullable: boolean;
  readonly metadata: FieldMetadata;

  constructor(name: string, dataType: TypeLike, nullable = true, metadata: FieldMetadata = {}) {
    this.name = name;
    this.dataType = asType(dataType);
    this.nullable = nullable;
    this.metadata = metadata;
  }

  get definition(): plain.Field {
    return { ...plain.field(this.name, this.dataType.definition, this.nullable), comment: this.metadata.comment };
  }

  simpleString(): string {
    return `${this.name}:${this.dataType.simpleString()}`;
  }

  jsonValue(): unknown {
    return fieldJson(this.definition);
  }

  json(): string {
    return JSON.stringify(this.jsonValue());
  }
}

export class StructType extends DataType {
  readonly fields: StructField[];

  constructor(fields: readonly StructField[] = []) {
    super();
    this.fields = [...fields];
  }

  static override fromDDL(ddl: string): StructType {
    return wrapFields(toFields(ddl));
  }

  /** Reads what `jsonValue` gives, here or in Spark. */
  static fromJson(json: unknown): StructType {
    return wrapFields(fieldsOfJson(json));
  }

  get definition(): plain.StructType {
    return plain.structType(this.fields.map((field) => field.definition));
  }

  get names(): string[] {
    return this.fields.map(({ name }) => name);
  }

  fieldNames(): string[] {
    return this.names;
  }

  /** Appends a field to this struct. */
  add(...args: [field: StructField] | ConstructorParameters<typeof StructField>): this {
    this.fields.push(args.length === 1 ? args[0] : new StructField(...args));
    return this;
  }

  get(key: string | number): StructField {
    const found = typeof key === 'number' ? this.fields.at(key) : this.fields.find(({ name }) => name === key);
    if (!found) throw illegalArgument(`${this} has no field ${JSON.stringify(key)}.`, 'FIELD_NOT_FOUND');
    return found;
  }

  /** With NULL allowed at every depth. */
  toNullable(): StructType {
    return wrapFields((withNullableParts(this.definition) as plain.StructType).fields);
  }

  treeString(levels = Infinity): string {
    return schemaTree(this.definition, levels > 0 ? levels : Infinity);
  }

  toDDL(): string {
    return this.fields.map((field) => columnDdl(field.definition)).join(',');
  }

  [Symbol.iterator](): Iterator<StructField> {
    return this.fields.values();
  }
}

const WITHOUT_PARAMETERS = {
  void: NullType,
  boolean: BooleanType,
  tinyint: ByteType,
  smallint: ShortType,
  int: IntegerType,
  bigint: LongType,
  float: FloatType,
  double: DoubleType,
  string: StringType,
  binary: BinaryType,
  date: DateType,
  timestamp: TimestampType,
  timestamp_ntz: TimestampNTZType,
  calendarInterval: CalendarIntervalType,
} as const;

function wrapType(type: plain.DataType): DataType {
  switch (type.kind) {
    case 'decimal':
      return new DecimalType(type.precision, type.scale);
    case 'yearMonthInterval':
      return new YearMonthIntervalType(type.start, type.end);
    case 'dayTimeInterval':
      return new DayTimeIntervalType(type.start, type.end);
    case 'array':
      return new ArrayType(wrapType(type.element), type.containsNull);
    case 'map':
      return new MapType(wrapType(type.key), wrapType(type.value), type.valueContainsNull);
    case 'struct':
      return wrapFields(type.fields);
    default:
      return new WITHOUT_PARAMETERS[type.kind]();
  }
}

export function wrapFields(fields: readonly plain.Field[]): StructType {
  const wrap = ({ name, type, nullable, comment }: plain.Field): StructField =>
    new StructField(name, wrapType(type), nullable, comment === undefined ? {} : { comment });
  return new StructType(fields.map(wrap));
}

function asType(type: TypeLike): DataType {
  if (typeof type === 'string') return DataType.fromDDL(type);
  if (type instanceof DataType) return type;
  throw illegalArgument("A type must be text such as 'int', or an object such as new IntegerType().");
}

function declaredType(type: TypeLike): plain.DataType {
  return typeof type === 'string' ? parseType(type) : asType(type).definition;
}

/** Wrapping makes a STRING of each CHAR and VARCHAR. */
export function toDataType(type: TypeLike): plain.DataType {
  return wrapType(declaredType(type)).definition;
}

export function toFields(schema: TypeLike): readonly plain.Field[] {
  return fieldsOf(toDataType(schema), schema);
}

/** Unlike `toFields`, it keeps the lengths of CHAR and VARCHAR. */
export function toTableColumns(schema: TypeLike): readonly plain.Field[] {
  return fieldsOf(declaredType(schema), schema);
}

function fieldsOf(type: plain.DataType, schema: TypeLike): readonly plain.Field[] {
  if (type.kind === 'struct') return type.fields;
  throw illegalArgument(`A schema must name its columns, as 'id INT, name STRING' does, but is ${schema}.`);
}
