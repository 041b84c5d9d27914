// Spark's JSON form of a type.
import { arrayType, type DataType, type Field, mapType, structType } from '../../src/types/data-type.ts';
import { illegalArgument } from '../errors.ts';
import { parseType } from './parse.ts';
import { longName } from './text.ts';

type Members = Readonly<Record<string, unknown>>;

export function typeJson(type: DataType): unknown {
  switch (type.kind) {
    case 'array':
      return { type: 'array', elementType: typeJson(type.element), containsNull: type.containsNull };
    case 'map': {
      const { key, value, valueContainsNull } = type;
      return { type: 'map', keyType: typeJson(key), valueType: typeJson(value), valueContainsNull };
    }
    case 'struct':
      return { type: 'struct', fields: type.fields.map(fieldJson) };
    default:
      return longName(type);
  }
}

export function fieldJson({ name, type, nullable, comment }: Field): unknown {
  return { name, type: typeJson(type), nullable, metadata: comment === undefined ? {} : { comment } };
}

export function fieldsOfJson(json: unknown): Field[] {
  const { fields } = (json ?? {}) as Members;
  if (!Array.isArray(fields)) throw notAType(json);
  return fields.map((member) => {
    const { name, type, nullable = true, metadata } = member ?? {};
    if (typeof name !== 'string') throw notAType(member);
    return { name, type: typeOfJson(type), nullable, comment: metadata?.comment };
  });
}

function typeOfJson(json: unknown): DataType {
  if (typeof json === 'string') return parseType(json);
  const { type, elementType, containsNull, keyType, valueType, valueContainsNull } = (json ?? {}) as Members;
  if (type === 'array') return arrayType(typeOfJson(elementType), containsNull !== false);
  if (type === 'map') return mapType(typeOfJson(keyType), typeOfJson(valueType), valueContainsNull !== false);
  return structType(fieldsOfJson(json));
}

function notAType(json: unknown): Error {
  return illegalArgument(`${JSON.stringify(json)} is not a type or a field in Spark's JSON form.`);
}
