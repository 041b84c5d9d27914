import { unsupportedFeature } from '../../errors/conditions/general.ts';
import {
  arrayType,
  type DataType,
  decimalType,
  type Field,
  field,
  mapType,
  STRING,
  structType,
  typeName,
} from '../../types/data-type.ts';
import type { SparkType } from '../connect/protocol.ts';

const YEAR_MONTH_UNITS = ['year', 'month'] as const;
const DAY_TIME_UNITS = ['day', 'hour', 'minute', 'second'] as const;

export function quoteName(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

export function typeSql(type: DataType): string {
  switch (type.kind) {
    case 'timestamp':
      return 'timestamp_ltz';
    case 'array':
      return `array<${typeSql(type.element)} >`;
    case 'map':
      return `map<${typeSql(type.key)}, ${typeSql(type.value)} >`;
    case 'struct':
      return `struct< ${columnsSql(type.fields)} >`;
    default:
      return typeName(type);
  }
}

export function columnsSql(fields: readonly Field[]): string {
  return fields.map(({ name, type }) => `${quoteName(name)} ${typeSql(type)}`).join(', ');
}

export function castSql(sql: string, type: DataType): string {
  return `CAST(${sql} AS ${typeSql(type)})`;
}

/** The columns of a schema that Spark sent. */
export function fieldsFromSpark({ struct }: SparkType): Field[] {
  return (struct?.fields ?? []).map(({ name = '', type }) => field(name, typeFromSpark(type, name)));
}

function typeFromSpark(type: SparkType, column: string): DataType {
  const { kind, decimal, yearMonthInterval, dayTimeInterval, array, map, struct } = type;
  if (!kind) throw unsupportedFeature(`The type of the cluster's column ${quoteName(column)}`);
  if (decimal) return decimalType(decimal.precision ?? 10, decimal.scale ?? 0);
  if (array) return arrayType(typeFromSpark(array.element, column));
  if (map) return mapType(typeFromSpark(map.key, column), typeFromSpark(map.value, column));
  if (struct) return structType(fieldsFromSpark(type));
  if (yearMonthInterval) {
    const { start = 0, end = 1 } = yearMonthInterval;
    return { kind: 'yearMonthInterval', start: YEAR_MONTH_UNITS[start], end: YEAR_MONTH_UNITS[end] };
  }
  if (dayTimeInterval) {
    const { start = 0, end = 3 } = dayTimeInterval;
    return { kind: 'dayTimeInterval', start: DAY_TIME_UNITS[start], end: DAY_TIME_UNITS[end] };
  }
  if (kind === 'char' || kind === 'varchar') return STRING;
  return { kind: kind === 'timestampNtz' ? 'timestamp_ntz' : kind } as DataType;
}
