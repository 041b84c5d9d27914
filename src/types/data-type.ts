/**
 * `postgres` names a type of PostgreSQL's, such as `oid` or `json`, whose values this type holds. Only the analyzer
 * and the wire read it: see `postgres-types.ts`.
 */
type Annotated = Readonly<{ postgres?: string }>;
type Simple<Kind extends string> = Annotated & Readonly<{ kind: Kind }>;

export type IntegralType = Simple<'tinyint'> | Simple<'smallint'> | Simple<'int'> | Simple<'bigint'>;
export type FloatingType = Simple<'float'> | Simple<'double'>;
export type DecimalType = Annotated & Readonly<{ kind: 'decimal'; precision: number; scale: number }>;
export type NumericType = IntegralType | FloatingType | DecimalType;
export type TimestampType = Simple<'timestamp'> | Simple<'timestamp_ntz'>;

/** CHAR(n) and VARCHAR(n) are strings whose length is checked when a table is written. */
export type StringType = Annotated &
  Readonly<{ kind: 'string'; declared?: Readonly<{ as: 'char' | 'varchar'; length: number }> }>;

export type YearMonthUnit = 'year' | 'month';
export type DayTimeUnit = 'day' | 'hour' | 'minute' | 'second';
export type YearMonthIntervalType = Annotated &
  Readonly<{ kind: 'yearMonthInterval'; start: YearMonthUnit; end: YearMonthUnit }>;
export type DayTimeIntervalType = Annotated &
  Readonly<{ kind: 'dayTimeInterval'; start: DayTimeUnit; end: DayTimeUnit }>;

export type ArrayType = Annotated & Readonly<{ kind: 'array'; element: DataType; containsNull: boolean }>;
export type MapType = Annotated & Readonly<{ kind: 'map'; key: DataType; value: DataType; valueContainsNull: boolean }>;
export type StructType = Annotated & Readonly<{ kind: 'struct'; fields: readonly Field[] }>;

export type DataType =
  | Simple<'void'>
  | Simple<'boolean'>
  | NumericType
  | StringType
  | Simple<'binary'>
  | Simple<'date'>
  | TimestampType
  | YearMonthIntervalType
  | DayTimeIntervalType
  | Simple<'calendarInterval'>
  | ArrayType
  | MapType
  | StructType;

export type TypeKind = DataType['kind'];

export type Field = Readonly<{ name: string; type: DataType; nullable: boolean; comment?: string }>;

export const MAX_PRECISION = 38;
/** The precision of the decimal that Spark takes each integer type for. */
export const INTEGRAL_DIGITS = { tinyint: 3, smallint: 5, int: 10, bigint: 20 } as const;

export const VOID = { kind: 'void' } as const;
export const BOOLEAN = { kind: 'boolean' } as const;
export const TINYINT = { kind: 'tinyint' } as const;
export const SMALLINT = { kind: 'smallint' } as const;
export const INT = { kind: 'int' } as const;
export const BIGINT = { kind: 'bigint' } as const;
export const FLOAT = { kind: 'float' } as const;
export const DOUBLE = { kind: 'double' } as const;
export const STRING = { kind: 'string' } as const;
export const BINARY = { kind: 'binary' } as const;
export const DATE = { kind: 'date' } as const;
export const TIMESTAMP = { kind: 'timestamp' } as const;
export const TIMESTAMP_NTZ = { kind: 'timestamp_ntz' } as const;
export const CALENDAR_INTERVAL = { kind: 'calendarInterval' } as const;
export const YEAR_MONTH_INTERVAL: YearMonthIntervalType = { kind: 'yearMonthInterval', start: 'year', end: 'month' };
export const DAY_TIME_INTERVAL: DayTimeIntervalType = { kind: 'dayTimeInterval', start: 'day', end: 'second' };

export function decimalType(precision: number, scale: number): DecimalType {
  return { kind: 'decimal', precision, scale };
}

export function arrayType<Element extends DataType>(
  element: Element,
  containsNull = true,
): ArrayType & { readonly element: Element } {
  return { kind: 'array', element, containsNull };
}

export function mapType(key: DataType, value: DataType, valueContainsNull = true): MapType {
  return { kind: 'map', key, value, valueContainsNull };
}

export function structType(fields: readonly Field[]): StructType {
  return { kind: 'struct', fields };
}

export function field(name: string, type: DataType, nullable = true): Field {
  return { name, type, nullable };
}

export function isIntegral(type: DataType): type is IntegralType {
  return type.kind === 'int' || type.kind === 'bigint' || type.kind === 'smallint' || type.kind === 'tinyint';
}

export function isFloating(type: DataType): type is FloatingType {
  return type.kind === 'double' || type.kind === 'float';
}

export function isNumeric(type: DataType): type is NumericType {
  return isIntegral(type) || isFloating(type) || type.kind === 'decimal';
}

export function isTimestamp(type: DataType): type is TimestampType {
  return type.kind === 'timestamp' || type.kind === 'timestamp_ntz';
}

export function isAnsiInterval(type: DataType): type is YearMonthIntervalType | DayTimeIntervalType {
  return type.kind === 'yearMonthInterval' || type.kind === 'dayTimeInterval';
}

export function isNested(type: DataType): type is ArrayType | MapType | StructType {
  return type.kind === 'array' || type.kind === 'map' || type.kind === 'struct';
}

/** Whether `test` holds for the type or for any type inside it. */
export function containsType(type: DataType, test: (type: DataType) => boolean): boolean {
  if (test(type)) return true;
  if (type.kind === 'array') return containsType(type.element, test);
  if (type.kind === 'map') return containsType(type.key, test) || containsType(type.value, test);
  return type.kind === 'struct' && type.fields.some((member) => containsType(member.type, test));
}

export function isOrderable(type: DataType): boolean {
  return !containsType(type, ({ kind }) => kind === 'map' || kind === 'calendarInterval');
}

/** Spark's simple string: `bigint`, `decimal(10,2)`, `struct<a:int>`. */
export function typeName(type: DataType): string {
  switch (type.kind) {
    case 'decimal':
      return `decimal(${type.precision},${type.scale})`;
    case 'yearMonthInterval':
    case 'dayTimeInterval':
      return type.start === type.end ? `interval ${type.start}` : `interval ${type.start} to ${type.end}`;
    case 'calendarInterval':
      return 'interval';
    case 'array':
      return `array<${typeName(type.element)}>`;
    case 'map':
      return `map<${typeName(type.key)},${typeName(type.value)}>`;
    case 'struct':
      return `struct<${type.fields.map((member) => `${member.name}:${typeName(member.type)}`).join(',')}>`;
    default:
      return type.kind;
  }
}

/** Equality that ignores nullability, declared string lengths and the case of field names. */
export function sameType(a: DataType, b: DataType): boolean {
  return a === b || (a.kind === b.kind && typeName(a).toLowerCase() === typeName(b).toLowerCase());
}
