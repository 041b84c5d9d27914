// The ways in which Spark writes a type down.
import { type DataType, type Field, typeName } from '../../src/types/data-type.ts';
import { quoteName } from '../names.ts';

const LONG_NAMES: ReadonlyMap<string, string> = new Map(
  Object.entries({ tinyint: 'byte', smallint: 'short', int: 'integer', bigint: 'long' }),
);

/** The name that `printSchema` and the JSON form use. */
export function longName(type: DataType): string {
  if (type.kind === 'array' || type.kind === 'map' || type.kind === 'struct') return type.kind;
  return LONG_NAMES.get(type.kind) ?? typeName(type);
}

/** SQL that reads back as the type, whatever its fields are called. */
export function typeDdl(type: DataType): string {
  if (type.kind === 'array') return `ARRAY<${typeDdl(type.element)}>`;
  if (type.kind === 'map') return `MAP<${typeDdl(type.key)}, ${typeDdl(type.value)}>`;
  if (type.kind === 'struct') return `STRUCT<${type.fields.map((field) => fieldDdl(field, ': ')).join(', ')}>`;
  return typeName(type).toUpperCase();
}

export function columnDdl(column: Field): string {
  const { comment } = column;
  return fieldDdl(column, ' ') + (comment === undefined ? '' : ` COMMENT '${comment.replace(/['\\]/g, '\\$&')}'`);
}

function fieldDdl({ name, type, nullable }: Field, separator: string): string {
  const quoted = /^[a-z_]\w*$/i.test(name) ? name : quoteName([name]);
  return `${quoted}${separator}${typeDdl(type)}${nullable ? '' : ' NOT NULL'}`;
}

/** What `printSchema` prints, down to `levels` deep. */
export function schemaTree(schema: DataType, levels: number): string {
  const lines = (parent: DataType, depth: number): string[] =>
    (depth < levels ? partsOf(parent) : []).flatMap(([name, type, note]) => [
      `${' |   '.repeat(depth)} |-- ${name}: ${longName(type)}${note}`,
      ...lines(type, depth + 1),
    ]);
  return `${['root', ...lines(schema, 0)].join('\n')}\n`;
}

function partsOf(type: DataType): (readonly [name: string, type: DataType, note: string])[] {
  switch (type.kind) {
    case 'array':
      return [['element', type.element, ` (containsNull = ${type.containsNull})`]];
    case 'map':
      return [
        ['key', type.key, ''],
        ['value', type.value, ` (valueContainsNull = ${type.valueContainsNull})`],
      ];
    case 'struct':
      return type.fields.map((field) => [escapeControls(field.name), field.type, ` (nullable = ${field.nullable})`]);
    default:
      return [];
  }
}

const ESCAPES: ReadonlyMap<string, string> = new Map(
  [...'\n\r\t\f\b\v\x07'].map((control, i) => [control, `\\${'nrtfbva'[i]}`]),
);

/** Keeps a name or a cell on its line. */
export function escapeControls(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => ESCAPES.get(control) ?? control);
}
