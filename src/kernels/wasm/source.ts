// The WebAssembly text of the scan filters, which the build assembles into `kernels.wasm`. They work in place on a slab
// of the arena. A batch's rows are a mask, one bit a row, and each filter clears the bits of the rows that fail it.
// A filter reads whole groups of 32 rows, so it may look past the end of an array, at rows whose bits are clear.
import type { NumberArrayName } from '../../storage/allocator.ts';

/** `lanes` is the SIMD shape, and `load` reads one element. */
type Element = Readonly<{ bytes: number; lanes: string; load: string }>;

const ELEMENTS: Readonly<Record<NumberArrayName, Element>> = {
  Int8Array: { bytes: 1, lanes: 'i8x16', load: 'i32.load8_s' },
  Uint8Array: { bytes: 1, lanes: 'i8x16', load: 'i32.load8_u' },
  Int16Array: { bytes: 2, lanes: 'i16x8', load: 'i32.load16_s' },
  Uint16Array: { bytes: 2, lanes: 'i16x8', load: 'i32.load16_u' },
  Int32Array: { bytes: 4, lanes: 'i32x4', load: 'i32.load' },
  Float32Array: { bytes: 4, lanes: 'f32x4', load: 'f32.load' },
  Float64Array: { bytes: 8, lanes: 'f64x2', load: 'f64.load' },
};

/** With fewer rows than this left in a group, testing just those beats testing all 32. */
const SPARSE_ROWS = 12;

function times(count: number, text: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => text(index)).join('\n');
}

function isFloat({ lanes }: Element): boolean {
  return lanes.startsWith('f');
}

/** A filter that returns how many rows are left. `test` must turn `$word` into the group's new bits. */
function filter(name: string, element: Element, declarations: string, setUp: string, test: string): string {
  return `
  (func (export "${name}") (param $values i32) (param $mask i32) (param $maskEnd i32) ${declarations}
    (local $word i32) (local $left i32)
    ${setUp}
    (loop $groups
      (if (local.tee $word (i32.load (local.get $mask)))
        (then
          ${test}
          (i32.store (local.get $mask) (local.get $word))
          (local.set $left (i32.add (local.get $left) (i32.popcnt (local.get $word))))))
      (local.set $values (i32.add (local.get $values) (i32.const ${32 * element.bytes})))
      (br_if $groups (i32.lt_u (local.tee $mask (i32.add (local.get $mask) (i32.const 4))) (local.get $maskEnd))))
    (local.get $left))`;
}

/** Integers are in range if `value - low`, unsigned, is at most `high - low`. NaN counts as infinity, as Spark orders it. */
function rangeFilter(array: string, element: Element): string {
  const { lanes, bytes } = element;
  const scalar = isFloat(element) ? lanes.slice(0, 3) : 'i32';
  const declarations = `(param $min ${scalar}) (param $max ${scalar}) (result i32)
    (local $low v128) (local $high v128) (local $infinity v128) (local $x v128)`;
  const setUp = `
    (local.set $low (${lanes}.splat (local.get $min)))
    (local.set $high (${lanes}.splat ${isFloat(element) ? '(local.get $max)' : '(i32.sub (local.get $max) (local.get $min))'}))
    ${isFloat(element) ? `(local.set $infinity (${lanes}.splat (${scalar}.const inf)))` : ''}`;
  const passes = (vector: string): string =>
    isFloat(element)
      ? `(v128.and (${lanes}.ge (local.tee $x (${lanes}.pmin (local.get $infinity) ${vector})) (local.get $low))
                   (${lanes}.le (local.get $x) (local.get $high)))`
      : `(${lanes}.le_u (${lanes}.sub ${vector} (local.get $low)) (local.get $high))`;
  const bitsOf = (i: number): string =>
    `(${lanes.replace('f', 'i')}.bitmask ${passes(`(v128.load offset=${16 * i} (local.get $values))`)})`;
  const test = `
    (i32.const 0)
    ${times(2 * bytes, (i) => `(i32.or (i32.shl ${bitsOf(i)} (i32.const ${(16 / bytes) * i})))`)}
    (local.set $word (i32.and (local.get $word)))`;
  return filter(`range${array}`, element, declarations, setUp, test);
}

/** Keeps the rows whose bit `value - min` is set. Bit `$limit` must be clear: it stands for every value out of range. */
function bitmapFilter(array: string, element: Element): string {
  const scalar = isFloat(element) ? element.lanes.slice(0, 3) : 'i32';
  const declarations = `(param $min ${scalar}) (param $limit i32) (param $bits i32) (result i32)
    (local $offset i32) (local $rest i32) (local $row i32)`;
  const isMember = (value: string): string => {
    const distance = `(${scalar}.sub ${value} (local.get $min))`;
    return `
      (local.set $offset ${isFloat(element) ? `(i32.trunc_sat_${scalar}_s ${distance})` : distance})
      (local.set $offset (select (local.get $offset) (local.get $limit) (i32.lt_u (local.get $offset) (local.get $limit))))
      (i32.load (i32.add (local.get $bits) (i32.shl (i32.shr_u (local.get $offset) (i32.const 5)) (i32.const 2))))
      (i32.and (i32.shr_u (local.get $offset)) (i32.const 1))`;
  };
  const valueAt = (row: number): string => `(${element.load} offset=${row * element.bytes} (local.get $values))`;
  const valueOfRow = `(${element.load} (i32.add (local.get $values) (i32.mul (local.get $row) (i32.const ${element.bytes}))))`;
  const test = `
    (if (i32.ge_u (i32.popcnt (local.get $word)) (i32.const ${SPARSE_ROWS}))
      (then
        (i32.const 0)
        ${times(32, (row) => `${isMember(valueAt(row))} (i32.or (i32.shl (i32.const ${row})))`)}
        (local.set $word (i32.and (local.get $word))))
      (else
        (local.set $rest (local.get $word))
        (local.set $word (i32.const 0))
        (loop $rows
          (local.set $row (i32.ctz (local.get $rest)))
          ${isMember(valueOfRow)}
          (local.set $word (i32.or (i32.shl (local.get $row)) (local.get $word)))
          (br_if $rows (local.tee $rest (i32.and (local.get $rest) (i32.sub (local.get $rest) (i32.const 1))))))))`;
  return filter(`bitmap${array}`, element, declarations, '', test);
}

/** Writes the numbers of the rows that are left, counting from `$first`. It may write up to three more after them. */
const LIST_ROWS = `
  (func (export "listRows") (param $mask i32) (param $maskEnd i32) (param $first i32) (param $rows i32)
    (local $word i32) (local $at i32)
    (loop $groups
      (if (local.tee $word (i32.load (local.get $mask)))
        (then
          (local.set $at (local.get $rows))
          (local.set $rows (i32.add (local.get $rows) (i32.shl (i32.popcnt (local.get $word)) (i32.const 2))))
          (loop $fours
            ${times(
              4,
              (i) => `
              (i32.store offset=${4 * i} (local.get $at) (i32.add (local.get $first) (i32.ctz (local.get $word))))
              (local.set $word (i32.and (local.get $word) (i32.sub (local.get $word) (i32.const 1))))`,
            )}
            (local.set $at (i32.add (local.get $at) (i32.const 16)))
            (br_if $fours (local.get $word)))))
      (local.set $first (i32.add (local.get $first) (i32.const 32)))
      (br_if $groups (i32.lt_u (local.tee $mask (i32.add (local.get $mask) (i32.const 4))) (local.get $maskEnd)))))`;

const FILL_MASK = `
  (func (export "fillMask") (param $mask i32) (param $rows i32)
    (local $whole i32)
    (local.set $whole (i32.shl (i32.shr_u (local.get $rows) (i32.const 5)) (i32.const 2)))
    (memory.fill (local.get $mask) (i32.const 255) (local.get $whole))
    (i32.store (i32.add (local.get $mask) (local.get $whole))
      (i32.sub (i32.shl (i32.const 1) (local.get $rows)) (i32.const 1))))`;

export function kernelSource(): string {
  const filters = Object.entries(ELEMENTS).flatMap(([array, element]) => [
    rangeFilter(array, element),
    bitmapFilter(array, element),
  ]);
  return `(module (import "arena" "slab" (memory 1 65536 shared)) ${FILL_MASK} ${LIST_ROWS} ${filters.join('')})`;
}
