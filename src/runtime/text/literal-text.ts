import { type DataType, isNumeric, type TypeKind, typeName } from '../../types/data-type.ts';
import type { Datum, MapDatum } from '../../types/datum.ts';
import { castPrinter, formatHex } from './datum-text.ts';

const NUMBER_SUFFIXES: Partial<Record<TypeKind, string>> = {
  tinyint: 'Y',
  smallint: 'S',
  bigint: 'L',
  float: 'F',
  double: 'D',
  decimal: 'BD',
};

/** A literal as it shows in a generated column name: strings without quotes, numbers without suffixes. */
export function literalLabel(datum: Datum, type: DataType, timeZone: string): string {
  if (datum === null) return 'NULL';
  if (type.kind === 'string' || isNumeric(type)) return castPrinter(type, { ansi: false, timeZone })(datum);
  return sqlLiteral(datum, type, timeZone);
}

/** Spark SQL that gives the datum: `'it\'s'`, `5L`, `DATE '2020-01-31'`. */
export function sqlLiteral(datum: Datum, type: DataType, timeZone: string): string {
  if (datum === null) return type.kind === 'void' ? 'NULL' : `CAST(NULL AS ${sqlTypeName(type)})`;
  const text = (): string => castPrinter(type, { ansi: true, timeZone })(datum);
  switch (type.kind) {
    case 'string':
      return quoteString(datum as string);
    case 'binary':
      return `X'${formatHex(datum as Uint8Array)}'`;
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'calendarInterval':
      return `${sqlTypeName(type)} '${text()}'`;
    case 'array':
      return `ARRAY(${(datum as Datum[]).map((item) => sqlLiteral(item, type.element, timeZone)).join(', ')})`;
    case 'map': {
      const { keys, values } = datum as MapDatum;
      const entry = (key: Datum, i: number): string =>
        `${sqlLiteral(key, type.key, timeZone)}, ${sqlLiteral(values[i], type.value, timeZone)}`;
      return `MAP(${keys.map(entry).join(', ')})`;
    }
    case 'struct': {
      const member = (value: Datum, i: number): string =>
        `${quoteString(type.fields[i].name)}, ${sqlLiteral(value, type.fields[i].type, timeZone)}`;
      return `NAMED_STRUCT(${(datum as Datum[]).map(member).join(', ')})`;
    }
    default:
      if (typeof datum === 'number' && !Number.isFinite(datum)) return `CAST('${text()}' AS ${sqlTypeName(type)})`;
      return text() + (NUMBER_SUFFIXES[type.kind] ?? '');
  }
}

/** A type as Spark writes it in SQL and in the name of a cast: `DECIMAL(10,2)`, `STRUCT<a: INT>`. */
export function sqlTypeName(type: DataType): string {
  switch (type.kind) {
    case 'array':
      return `ARRAY<${sqlTypeName(type.element)}>`;
    case 'map':
      return `MAP<${sqlTypeName(type.key)}, ${sqlTypeName(type.value)}>`;
    case 'struct':
      return `STRUCT<${type.fields.map((member) => `${quoteIfNeeded(member.name)}: ${sqlTypeName(member.type)}`).join(', ')}>`;
    default:
      return typeName(type).toUpperCase();
  }
}

export function quoteIfNeeded(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) ? name : `\`${name.replaceAll('`', '``')}\``;
}

function quoteString(text: string): string {
  return `'${text.replace(/[\\']/g, '\\$&')}'`;
}
