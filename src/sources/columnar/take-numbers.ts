import { type Allocator, arrayNameOf, arrayTypeOf, type NumberArray } from '../../storage/allocator.ts';

type Loop = (from: NumberArray, to: NumberArray, rows: Int32Array) => void;

/** Unrolled, since V8 checks the arrays again on every turn of a loop. */
function copyRows(from: NumberArray, to: NumberArray, rows: Int32Array): void {
  let i = 0;
  for (; i + 4 <= rows.length; i += 4) {
    to[i] = from[rows[i]];
    to[i + 1] = from[rows[i + 1]];
    to[i + 2] = from[rows[i + 2]];
    to[i + 3] = from[rows[i + 3]];
  }
  for (; i < rows.length; i++) to[i] = from[rows[i]];
}

/** V8 keeps a loop fast only while it sees one type of array, so each type gets a compiled copy of its own. */
const loops = new Map<string, Loop>();

export function takeNumbers(source: NumberArray, rows: Int32Array, allocator: Allocator): NumberArray {
  const name = arrayNameOf(source);
  const loop = loops.get(name) ?? (new Function(`// ${name}\nreturn ${copyRows}`)() as Loop);
  loops.set(name, loop);
  const target = allocator.allocate(arrayTypeOf(name), rows.length);
  loop(source, target, rows);
  return target;
}
