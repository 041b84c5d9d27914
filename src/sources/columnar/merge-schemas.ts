import { cannotMergeSchemas, failedReadFile } from '../../errors/conditions/files.ts';
import { widerTypeKeepingStrings } from '../../types/coercion.ts';
import {
  arrayType,
  type DataType,
  type Field,
  field,
  isTimestamp,
  mapType,
  structType,
  typeName,
} from '../../types/data-type.ts';
import { positionFinder } from '../../types/field-names.ts';
import type { Inspector } from '../format.ts';
import { storedAlike, widening } from './conform.ts';

/** The table's columns, given those of each file. */
export function tableFields(inspector: Inspector, byFile: readonly (readonly Field[])[]): readonly Field[] {
  for (const [origin, fields] of byFile.entries()) {
    const find = positionFinder(fields);
    const repeated = fields.find(({ name }, position) => find(name) !== position);
    if (repeated) throw failedReadFile(inspector.files[origin].name, `it has two columns named ${repeated.name}`);
  }
  return inspector.schema ?? (mergesSchemas(inspector) ? byFile.reduce(mergeFields) : byFile[0]);
}

/** Spark takes the first file's columns unless `mergeSchema` is set. */
function mergesSchemas({ options, detect }: Inspector): boolean {
  return options.flag('mergeSchema') ?? detect;
}

function mergeFields(first: readonly Field[], second: readonly Field[]): readonly Field[] {
  const merged = [...first];
  const find = positionFinder(first);
  for (const member of second) {
    const position = find(member.name);
    if (position < 0) merged.push(member);
    else merged[position] = field(first[position].name, mergeTypes(member.name, first[position].type, member.type));
  }
  return merged;
}

function mergeTypes(column: string, a: DataType, b: DataType): DataType {
  if (a.kind === 'struct' && b.kind === 'struct') return structType(mergeFields(a.fields, b.fields));
  if (a.kind === 'array' && b.kind === 'array') return arrayType(mergeTypes(column, a.element, b.element));
  if (a.kind === 'map' && b.kind === 'map')
    return mapType(mergeTypes(column, a.key, b.key), mergeTypes(column, a.value, b.value));
  const wider = isTimestamp(a) && isTimestamp(b) && a.kind !== b.kind ? undefined : widerTypeKeepingStrings(a, b, true);
  const reaches = (from: DataType, to: DataType): boolean =>
    from.kind === 'void' || storedAlike(from, to) || widening(from, to) !== undefined;
  if (!wider || !reaches(a, wider) || !reaches(b, wider)) throw cannotMergeSchemas(column, typeName(a), typeName(b));
  return wider;
}
