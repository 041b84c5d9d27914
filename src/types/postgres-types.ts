// PostgreSQL's types that Spark lacks. Each is an annotation on the type that holds its values.
import {
  type ArrayType,
  arrayType,
  BIGINT,
  DAY_TIME_INTERVAL,
  type DataType,
  decimalType,
  isNested,
  MAX_PRECISION,
  SMALLINT,
  STRING,
  type TypeKind,
} from './data-type.ts';

function annotated<Type extends DataType>(type: Type, postgres: string): Type & { readonly postgres: string } {
  return { ...type, postgres };
}

export const OID = annotated(BIGINT, 'oid');
export const XID = annotated(BIGINT, 'xid');
export const NAME = annotated(STRING, 'name');
/** The one-byte `"char"` of the catalogs, not CHAR(n). */
export const CHAR = annotated(STRING, 'char');
/** VARCHAR without a length. */
export const VARCHAR = annotated(STRING, 'varchar');
export const JSON_TEXT = annotated(STRING, 'json');
export const JSONB = annotated(STRING, 'jsonb');
export const UUID = annotated(STRING, 'uuid');
export const REGCLASS = annotated(BIGINT, 'regclass');
export const REGTYPE = annotated(BIGINT, 'regtype');
export const REGPROC = annotated(BIGINT, 'regproc');
export const REGPROCEDURE = annotated(BIGINT, 'regprocedure');
export const REGNAMESPACE = annotated(BIGINT, 'regnamespace');
export const REGROLE = annotated(BIGINT, 'regrole');
export const INT2VECTOR: ArrayType = annotated(arrayType(SMALLINT), 'int2vector');
export const OIDVECTOR: ArrayType = annotated(arrayType(OID), 'oidvector');
/** Microseconds since midnight. */
export const TIME = annotated(DAY_TIME_INTERVAL, 'time');
/** NUMERIC without a scale keeps every digit. This comes nearest, and is shown without zeros at its end. */
export const BARE_NUMERIC = annotated(decimalType(MAX_PRECISION, 18), 'numeric');

/** The types whose values are the OIDs of objects, and are read and shown as their names. */
const OBJECT_REFERENCES: readonly DataType[] = [REGCLASS, REGTYPE, REGPROC, REGPROCEDURE, REGNAMESPACE, REGROLE];

export const ANNOTATED_TYPES: ReadonlyMap<string, DataType> = new Map(
  [OID, XID, NAME, CHAR, VARCHAR, JSON_TEXT, JSONB, UUID, INT2VECTOR, OIDVECTOR, TIME, BARE_NUMERIC]
    .map((type): DataType => type)
    .concat(OBJECT_REFERENCES)
    .map((type) => [type.postgres as string, type]),
);

const NAME_OF_KIND: Readonly<Record<TypeKind, string>> = {
  void: 'text',
  boolean: 'bool',
  tinyint: 'int2',
  smallint: 'int2',
  int: 'int4',
  bigint: 'int8',
  float: 'float4',
  double: 'float8',
  decimal: 'numeric',
  string: 'text',
  binary: 'bytea',
  date: 'date',
  timestamp: 'timestamptz',
  timestamp_ntz: 'timestamp',
  yearMonthInterval: 'interval',
  dayTimeInterval: 'interval',
  calendarInterval: 'interval',
  array: 'json',
  map: 'json',
  struct: 'json',
};

/** The name in `pg_type` of what clients see. PostgreSQL's arrays are rectangular, so only one of scalars is one. */
export function postgresTypeName(type: DataType): string {
  if (type.postgres) return type.postgres;
  if (type.kind === 'array' && !isNested(type.element)) return `${postgresTypeName(type.element)}[]`;
  if (type.kind === 'string' && type.declared) return type.declared.as === 'char' ? 'bpchar' : 'varchar';
  return NAME_OF_KIND[type.kind];
}

export function isObjectReference(type: DataType): boolean {
  return type.kind === 'bigint' && type.postgres?.startsWith('reg') === true;
}

/** `int2vector` and `oidvector` count from 0, and are written with spaces and no braces. */
export function isVector(type: DataType): boolean {
  return type.kind === 'array' && type.postgres !== undefined;
}

export function isJson({ postgres }: DataType): boolean {
  return postgres === 'json' || postgres === 'jsonb';
}

export function withoutAnnotation(type: DataType): DataType {
  const { postgres, ...plain } = type;
  return postgres === undefined ? type : plain;
}
