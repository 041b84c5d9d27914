// Shorthands for the WebAssembly text of the decoding kernels. Every name is that of a local.

/** A constant, or the text of an expression. */
type Operand = number | string;

function operand(value: Operand): string {
  return typeof value === 'number' ? `(i32.const ${value})` : value;
}

export function get(name: string): string {
  return `(local.get $${name})`;
}

export function plus(name: string, value: Operand): string {
  return `(i32.add ${get(name)} ${operand(value)})`;
}

export function advance(name: string, by: Operand): string {
  return `(local.set $${name} ${plus(name, by)})`;
}

/** The bytes from one address up to another. */
export function distance(from: string, to: string): string {
  return `(i32.sub ${get(to)} ${get(from)})`;
}

export function integers(kind: 'param' | 'local', names: string): string {
  return names
    .split(' ')
    .map((name) => `(${kind} $${name} i32)`)
    .join(' ');
}

export function repeated(count: number, text: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => text(index)).join('\n');
}

/** Runs `body` for as long as at least `room` bytes lie between two addresses. The first must not pass the second. */
export function whileRoom(at: string, end: string, room: number, body: string): string {
  const hasRoom = `(i32.ge_u ${distance(at, end)} (i32.const ${room}))`;
  return `(if ${hasRoom} (then (loop $again ${body} (br_if $again ${hasRoom}))))`;
}

/** Copies `$length` bytes, 16 at a time, so it writes up to 16 too many. It needs a local `$copied`. */
export function copyBlocks(from: string, to: string): string {
  return `
    (local.set $copied (i32.const 0))
    (loop $blocks
      (v128.store ${plus(to, get('copied'))} (v128.load ${plus(from, get('copied'))}))
      (br_if $blocks (i32.lt_u (local.tee $copied ${plus('copied', 16)}) ${get('length')})))`;
}

/** A kernel that checks its input returns 1 if that was sound. */
export function failIf(condition: string): string {
  return `(if ${condition} (then (return (i32.const 0))))`;
}
