// The arguments of a statement that is sent as text, in the JSON form of REST's `params`.
import type { LocalCell } from '../../src/plan/unresolved/data-frame.ts';
import { type DataType, INT, type MapType } from '../../src/types/data-type.ts';
import { Column } from '../column.ts';
import { illegalArgument } from '../errors.ts';
import type { Operand } from '../expressions.ts';
import { typeDdl } from '../types/text.ts';
import { encoder } from './encode.ts';
import { inferType } from './infer.ts';

export function restParameter(value: Operand): unknown {
  const [type, cell] = typedCell(value);
  return cell === null ? null : { type: typeDdl(type), value: jsonOf(cell, type) };
}

function typedCell(value: Operand): [DataType, LocalCell] {
  if (value === undefined) throw illegalArgument('An argument is undefined. For SQL NULL, pass null.');
  if (value instanceof Column) {
    const { expression } = value;
    if (expression.kind === 'literal') return [expression.type, expression.text];
    throw illegalArgument('A statement that is not a query takes only values as arguments.');
  }
  const type = inferType([value], 'An argument', INT);
  return [type, encoder(type, 'An argument')(value)];
}

/** REST reads any scalar from its text, and a struct from an array. */
function jsonOf(cell: LocalCell, type: DataType): unknown {
  if (cell === null) return null;
  if (typeof cell === 'string') return type.kind === 'binary' ? Buffer.from(cell, 'hex').toString('base64') : cell;
  if (type.kind === 'array') return cell.map((element) => jsonOf(element, type.element));
  if (type.kind === 'struct') return cell.map((member, i) => jsonOf(member, type.fields[i].type));
  const { key: keyType, value: valueType } = type as MapType;
  const entries = (cell as readonly (readonly LocalCell[])[]).map(([key, value]) => {
    const json = jsonOf(key, keyType);
    return [typeof json === 'string' ? json : JSON.stringify(json), jsonOf(value, valueType)];
  });
  return Object.fromEntries(entries);
}
