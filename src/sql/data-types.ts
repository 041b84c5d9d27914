import { unsupportedFeature } from '../errors/conditions/general.ts';
import {
  datatypeMissingSize,
  decimalTooPrecise,
  incompleteType,
  invalidSyntax,
  unsupportedDatatype,
} from '../errors/conditions/syntax.ts';
import * as types from '../types/data-type.ts';
import { ANNOTATED_TYPES, BARE_NUMERIC, CHAR, TIME, VARCHAR, withoutAnnotation } from '../types/postgres-types.ts';
import type { Cursor } from './cursor.ts';
import { intervalQualifier } from './expressions/intervals.ts';
import { stringValue } from './expressions/literals.ts';
import { integer } from './expressions/numbers.ts';
import { identifier, isName, newName, qualifiedName } from './names.ts';

/** `postgresType` is as in a `Cast`. */
export type ParsedType = Readonly<{ type: types.DataType; postgresType?: string }>;

function byName(entries: readonly (readonly [string, types.DataType])[]): ReadonlyMap<string, types.DataType> {
  return new Map(entries.flatMap(([names, type]) => names.split(' ').map((name) => [name, type] as const)));
}

const SPARK_TYPES = byName([
  ['void', types.VOID],
  ['boolean', types.BOOLEAN],
  ['tinyint byte', types.TINYINT],
  ['smallint short', types.SMALLINT],
  ['int integer', types.INT],
  ['bigint long', types.BIGINT],
  ['real', types.FLOAT],
  ['string', types.STRING],
  ['binary', types.BINARY],
  ['date', types.DATE],
  ['timestamp_ltz', types.TIMESTAMP],
  ['timestamp_ntz', types.TIMESTAMP_NTZ],
]);

const POSTGRES_SYNONYMS = byName([
  ['bool', types.BOOLEAN],
  ['int2', types.SMALLINT],
  ['int4', types.INT],
  ['int8', types.BIGINT],
  ['float4', types.FLOAT],
  ['float8', types.DOUBLE],
  ['text', types.STRING],
  ['timestamptz', types.TIMESTAMP],
]);

/** PostgreSQL's types that Spark lacks or reads differently from text, with the type that holds their values. */
const POSTGRES_ONLY = byName([
  ['bytea', types.BINARY],
  ['unknown', types.STRING],
  ...[...ANNOTATED_TYPES].filter(([name]) => !['char', 'varchar', 'numeric', 'time'].includes(name)),
]);

const FLOAT_PRECISION_BITS = 24;
const DEFAULT_COLLATIONS = new Set(['utf8_binary', 'default', 'c', 'posix', 'ucs_basic']);

export function isPostgresTypeName(name: string): boolean {
  return POSTGRES_SYNONYMS.has(name) || POSTGRES_ONLY.has(name);
}

/** The type of a column or a field. Writes do not check PostgreSQL's own types, so it is the one that holds them. */
export function dataType(cursor: Cursor): types.DataType {
  const position = cursor.position;
  const held = (type: types.DataType): types.DataType => {
    if (type === TIME) throw unsupportedDatatype('TIME').at(position);
    const plain = type === BARE_NUMERIC ? type : withoutAnnotation(type);
    return plain.kind === 'array' ? { ...plain, element: held(plain.element) } : plain;
  };
  return held(annotatedType(cursor).type);
}

export function annotatedType(cursor: Cursor): ParsedType {
  let parsed = baseType(cursor);
  if (parsed.type.kind === 'string' && cursor.take('COLLATE')) collation(cursor);
  while (cursor.take('[', ']')) {
    const { type, postgresType } = parsed;
    // Spark has no `[]`, so in its dialect too such a cast reads `'{1,2}'`.
    const name = postgresType ?? (cursor.postgres ? undefined : types.typeName(type));
    parsed = { type: types.arrayType(type), postgresType: name && `${name}[]` };
  }
  return parsed;
}

/** Only the names of byte order are known. */
export function collation(cursor: Cursor): void {
  const position = cursor.position;
  const name = qualifiedName(cursor).at(-1) ?? '';
  if (!DEFAULT_COLLATIONS.has(name.toLowerCase())) throw unsupportedFeature(`The collation ${name}`).at(position);
}

function baseType(cursor: Cursor): ParsedType {
  cursor.take('PG_CATALOG', '.');
  const token = cursor.peek();
  if (!isName(token)) throw cursor.unexpected('a data type');
  const name = identifier(cursor).toLowerCase();
  if (name === 'char' && token.kind === 'quoted') return { type: CHAR, postgresType: name };
  if (name === 'time' && cursor.postgres) {
    optionalSize(cursor);
    cursor.take('WITHOUT', 'TIME', 'ZONE');
    return { type: TIME, postgresType: name };
  }
  if (name === 'timestamptz') optionalSize(cursor);
  const held = POSTGRES_ONLY.get(name);
  if (held) return { type: held, postgresType: name };
  if (cursor.postgres && (name === 'numeric' || name === 'decimal') && !cursor.at('(')) {
    return { type: BARE_NUMERIC, postgresType: 'numeric' };
  }
  return { type: SPARK_TYPES.get(name) ?? POSTGRES_SYNONYMS.get(name) ?? compoundType(cursor, name, token.start) };
}

function compoundType(cursor: Cursor, name: string, position: number): types.DataType {
  switch (name) {
    case 'double':
      cursor.take('PRECISION');
      return types.DOUBLE;
    case 'float': {
      const bits = optionalSize(cursor);
      return (bits === undefined ? cursor.postgres : bits > FLOAT_PRECISION_BITS) ? types.DOUBLE : types.FLOAT;
    }
    case 'decimal':
    case 'dec':
    case 'numeric':
      return decimal(cursor, position);
    case 'char':
    case 'character':
    case 'bpchar':
    case 'varchar':
      return boundedString(cursor, name === 'varchar' || cursor.take('VARYING') ? 'varchar' : 'char', position);
    case 'timestamp':
      return timestamp(cursor);
    case 'interval': {
      const qualified = intervalQualifier(cursor);
      return qualified && !cursor.postgres ? qualified : types.CALENDAR_INTERVAL;
    }
    case 'array':
    case 'map':
    case 'struct':
      if (name === 'struct' && cursor.take('<>')) return types.structType([]);
      if (!cursor.take('<')) throw incompleteType.variant(name.toUpperCase(), name.toUpperCase()).at(position);
      return nestedType(cursor, name);
    default:
      throw unsupportedDatatype(name.toUpperCase()).at(position);
  }
}

function optionalSize(cursor: Cursor): number | undefined {
  return cursor.at('(') ? cursor.parenthesized(integer) : undefined;
}

function decimal(cursor: Cursor, position: number): types.DecimalType {
  const [precision = 10, scale = 0, extra] = cursor.at('(') ? cursor.parenthesizedList(integer) : [];
  if (precision > types.MAX_PRECISION) throw decimalTooPrecise(precision).at(position);
  if (extra !== undefined || scale > precision) {
    throw invalidSyntax('DECIMAL takes a precision, and a scale that is no greater').at(position);
  }
  return types.decimalType(precision, scale);
}

function boundedString(cursor: Cursor, as: 'char' | 'varchar', position: number): types.StringType {
  const length = optionalSize(cursor);
  if (length !== undefined) return { kind: 'string', declared: { as, length } };
  if (cursor.postgres && as === 'varchar') return VARCHAR;
  if (cursor.postgres || cursor.options.wire) return types.STRING;
  throw datatypeMissingSize(as.toUpperCase()).at(position);
}

function timestamp(cursor: Cursor): types.TimestampType {
  optionalSize(cursor);
  if (cursor.take('WITH', 'TIME', 'ZONE') || cursor.take('WITH', 'LOCAL', 'TIME', 'ZONE')) return types.TIMESTAMP;
  const zoneless = cursor.take('WITHOUT', 'TIME', 'ZONE') || cursor.postgres || cursor.options.zonelessTimestamps;
  return zoneless ? types.TIMESTAMP_NTZ : types.TIMESTAMP;
}

function nestedType(cursor: Cursor, name: 'array' | 'map' | 'struct'): types.DataType {
  let type: types.DataType;
  if (name === 'struct') type = types.structType(cursor.at('>') ? [] : cursor.list(field));
  else if (name === 'array') type = types.arrayType(dataType(cursor));
  else {
    const key = dataType(cursor);
    cursor.expect(',');
    type = types.mapType(key, dataType(cursor));
  }
  cursor.expect('>');
  return type;
}

/** A struct's field, or a column of a schema. */
export function field(cursor: Cursor): types.Field {
  const name = newName(cursor);
  cursor.take(':');
  const member = types.field(name, dataType(cursor), !cursor.take('NOT', 'NULL'));
  return cursor.take('COMMENT') ? { ...member, comment: stringValue(cursor) } : member;
}
