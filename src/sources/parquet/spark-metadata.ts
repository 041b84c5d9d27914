// Parquet has no types for Spark's intervals. Spark stores them as integers, and its own schema as JSON beside them.
import { storedType } from '../../storage/vector.ts';
import { type DataType, type Field, typeName } from '../../types/data-type.ts';

export const SPARK_SCHEMA_KEY = 'org.apache.spark.sql.parquet.row.metadata';

type SparkField = Readonly<{ name: string; type: SparkType; nullable: boolean; metadata: object }>;
type SparkType =
  | string
  | Readonly<{ type: 'array'; elementType: SparkType; containsNull: boolean }>
  | Readonly<{ type: 'map'; keyType: SparkType; valueType: SparkType; valueContainsNull: boolean }>
  | Readonly<{ type: 'struct'; fields: readonly SparkField[] }>;

const SPARK_NAMES = new Map(
  Object.entries({ tinyint: 'byte', smallint: 'short', int: 'integer', bigint: 'long', void: 'integer' }),
);

export function sparkSchemaJson(fields: readonly Field[]): string {
  return JSON.stringify(sparkType({ kind: 'struct', fields }));
}

function sparkType(type: DataType): SparkType {
  switch (type.kind) {
    case 'array':
      return { type: 'array', elementType: sparkType(type.element), containsNull: true };
    case 'map':
      return { type: 'map', keyType: sparkType(type.key), valueType: sparkType(type.value), valueContainsNull: true };
    case 'struct':
      return {
        type: 'struct',
        fields: type.fields.map((member) => ({
          name: member.name,
          type: sparkType(member.type),
          nullable: true,
          metadata: {},
        })),
      };
    case 'calendarInterval':
      return sparkType(storedType(type));
    default:
      return SPARK_NAMES.get(type.kind) ?? typeName(type);
  }
}

/** The file's fields, with those that Spark's schema calls intervals made intervals. */
export function restoreIntervals(fields: readonly Field[], json: string | undefined): readonly Field[] {
  if (!json?.includes('"interval ')) return fields;
  const restored = restore({ kind: 'struct', fields }, JSON.parse(json) as SparkType);
  return restored.kind === 'struct' ? restored.fields : fields;
}

function restore(type: DataType, spark: SparkType | undefined): DataType {
  if (typeof spark === 'string') {
    const months = type.kind === 'int' && /^interval (year|month)(?: to (month))?$/.exec(spark);
    const micros =
      type.kind === 'bigint' && /^interval (day|hour|minute|second)(?: to (hour|minute|second))?$/.exec(spark);
    const [, start, end = start] = months || micros || [];
    return start ? ({ kind: months ? 'yearMonthInterval' : 'dayTimeInterval', start, end } as DataType) : type;
  }
  if (type.kind === 'array' && spark?.type === 'array')
    return { ...type, element: restore(type.element, spark.elementType) };
  if (type.kind === 'map' && spark?.type === 'map') {
    return { ...type, key: restore(type.key, spark.keyType), value: restore(type.value, spark.valueType) };
  }
  if (type.kind !== 'struct' || spark?.type !== 'struct') return type;
  return {
    ...type,
    fields: type.fields.map((member, i) => ({ ...member, type: restore(member.type, spark.fields[i]?.type) })),
  };
}
