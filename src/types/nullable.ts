import { arrayType, type DataType, mapType, structType } from './data-type.ts';

/** The type with NULL allowed for every element, map value and field inside it. */
export function withNullableParts(type: DataType): DataType {
  switch (type.kind) {
    case 'array':
      return arrayType(withNullableParts(type.element));
    case 'map':
      return mapType(withNullableParts(type.key), withNullableParts(type.value));
    case 'struct':
      return structType(
        type.fields.map((member) => ({ ...member, type: withNullableParts(member.type), nullable: true })),
      );
    default:
      return type;
  }
}
