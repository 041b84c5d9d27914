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
  FLOAT,
  INT,
  isNested,
  SMALLINT,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
} from '../../src/types/data-type.ts';
import * as postgres from '../../src/types/postgres-types.ts';

export type Format = 'text' | 'binary';

/** A PostgreSQL type. `size` is -1 where it varies, and `type` is what a value of it becomes here. */
export type PgType = Readonly<{ name: string; oid: number; size: number; type: DataType; element?: PgType }>;

const SCALARS = [
  // name, OID, the OID of its array, size, our type
  ['bool', 16, 1000, 1, BOOLEAN],
  ['bytea', 17, 1001, -1, BINARY],
  ['char', 18, 1002, 1, postgres.CHAR],
  ['name', 19, 1003, 64, postgres.NAME],
  ['int8', 20, 1016, 8, BIGINT],
  ['int2', 21, 1005, 2, SMALLINT],
  ['int4', 23, 1007, 4, INT],
  ['text', 25, 1009, -1, STRING],
  ['oid', 26, 1028, 4, postgres.OID],
  ['json', 114, 199, -1, postgres.JSON_TEXT],
  ['float4', 700, 1021, 4, FLOAT],
  ['float8', 701, 1022, 8, DOUBLE],
  ['bpchar', 1042, 1014, -1, STRING],
  ['varchar', 1043, 1015, -1, STRING],
  ['date', 1082, 1182, 4, DATE],
  ['timestamp', 1114, 1115, 8, TIMESTAMP_NTZ],
  ['timestamptz', 1184, 1185, 8, TIMESTAMP],
  ['interval', 1186, 1187, 16, CALENDAR_INTERVAL],
  ['numeric', 1700, 1231, -1, decimalType(38, 18)],
  ['uuid', 2950, 2951, 16, postgres.UUID],
  ['jsonb', 3802, 3807, -1, postgres.JSONB],
  ['xid', 28, 1011, 4, postgres.XID],
  ['time', 1083, 1183, 8, postgres.TIME],
  ['int2vector', 22, 1006, -1, postgres.INT2VECTOR],
  ['oidvector', 30, 1013, -1, postgres.OIDVECTOR],
  ['regproc', 24, 1008, 4, postgres.REGPROC],
  ['regprocedure', 2202, 2207, 4, postgres.REGPROCEDURE],
  ['regclass', 2205, 2210, 4, postgres.REGCLASS],
  ['regtype', 2206, 2211, 4, postgres.REGTYPE],
  ['regnamespace', 4089, 4090, 4, postgres.REGNAMESPACE],
  ['regrole', 4096, 4097, 4, postgres.REGROLE],
] as const;

const PG_TYPES: readonly PgType[] = SCALARS.flatMap(([name, oid, arrayOid, size, type]) => {
  const element = { name, oid, size, type };
  return [element, { name: `${name}[]`, oid: arrayOid, size: -1, type: arrayType(type), element }];
});

const byOid = new Map(PG_TYPES.map((pgType) => [pgType.oid, pgType]));
const byName = new Map(PG_TYPES.map((pgType) => [pgType.name, pgType]));

export function pgTypeWithOid(oid: number): PgType | undefined {
  return byOid.get(oid);
}

/** The type that clients see. */
export function pgTypeOf(type: DataType): PgType {
  return byName.get(postgres.postgresTypeName(type)) as PgType;
}

/** A length, or a precision and scale, packed as in `pg_attribute.atttypmod`. */
export function typeModifier(type: DataType): number {
  if (type.postgres) return -1;
  if (type.kind === 'array') return isNested(type.element) ? -1 : typeModifier(type.element);
  if (type.kind === 'decimal') return ((type.precision << 16) | type.scale) + 4;
  return type.kind === 'string' && type.declared ? type.declared.length + 4 : -1;
}

/** PostgreSQL counts days and microseconds from 2000-01-01. */
export const PG_EPOCH_DAYS = 10_957;
export const PG_EPOCH_MICROS = 946_684_800_000_000n;

/** The sign of a negative `numeric` in its binary form. */
export const NUMERIC_NEGATIVE = 0x4000;
