// The WebAssembly text of the kernels, which the build assembles into `kernels.wasm`. They work in place on a slab
// of the arena. A batch's rows are a mask, one bit a row, and each filter clears the bits of the rows that fail it.
// A filter reads whole groups of 32 rows, so it may look past the end of an array, at rows whose bits are clear.

/** `lanes` is the SIMD shape, and `load` reads one element. */
type Element = Readonly<{ bytes: number; lanes: string; load: string }>;

const ELEMENTS = {
  Int8Array: { bytes: 1, lanes: 'i8x16', load: 'i32.load8_s' },
  Uint8Array: { bytes: 1, lanes: 'i8x16', load: 'i32.load8_u' },
  Int16Array: { bytes: 2, lanes: 'i16x8', load: 'i32.load16_s' },
  Uint16Array: { bytes: 2, lanes: 'i16x8', load: 'i32.load16_u' },
  Int32Array: { bytes: 4, lanes: 'i32x4', load: 'i32.load' },
  Float32Array: { bytes: 4, lanes: 'f32x4', load: 'f32.load' },
  Float64Array: { bytes: 8, lanes: 'f64x2', load: 'f64.load' },
} satisfies Record<string, Element>;

export type ElementArray = keyof typeof ELEMENTS;

/** With fewer rows than this left in a group, testing just those beats testing all 32. */
const SPARSE_ROWS = 12;

/** The span of values that surely fits a window of 127 bits that starts on a whole byte. */
const WINDOW_SPAN = 120;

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

/** Four integers, each widened to 32 bits. */
function fourAt({ bytes, load }: Element, row: number): string {
  const [sign, address] = [load.at(-1), `offset=${row * bytes} (local.get $values)`];
  if (bytes === 4) return `(v128.load ${address})`;
  return bytes === 2
    ? `(v128.load16x4_${sign} ${address})`
    : `(i32x4.extend_low_i16x8_s (v128.load8x8_${sign} ${address}))`;
}

/**
 * Leaves `$sixteen` with the bits of 16 rows if their values all lie in one 16-byte window of the bitmap, as those of a
 * sorted key or a small domain do. A shuffle then looks them all up at once.
 */
function nearbyMembers(element: Element, first: number): string {
  const valueAt = (row: number): string =>
    `(${element.load} offset=${(first + row) * element.bytes} (local.get $values))`;
  const offsets = (row: number): string => `(i32x4.sub ${fourAt(element, first + row)} (local.get $base))`;
  const eight = (row: number): string => `(i16x8.narrow_i32x4_s ${offsets(row)} ${offsets(row + 4)})`;
  const bytesOf = (...values: number[]): string =>
    `(v128.const i8x16 ${times(16, (i) => `${values[i % values.length]}`)})`;
  const isSmall = `(i32.lt_u (local.get $limit) (i32.const ${WINDOW_SPAN}))`;
  return `
    (block $scattered
      (local.set $offset (i32.const 0))
      (if (i32.eqz ${isSmall})
        (then
          (br_if $scattered (i32.ge_u (i32.sub ${valueAt(15)} ${valueAt(0)}) (i32.const ${WINDOW_SPAN})))
          (local.set $offset (i32.and (i32.sub ${valueAt(0)} (local.get $min)) (i32.const -8)))
          (br_if $scattered (i32.ge_u (local.get $offset) (local.get $limit)))))
      (local.set $base (i32x4.splat (i32.add (local.get $min) (local.get $offset))))
      (local.set $near (i8x16.narrow_i16x8_s ${eight(0)} ${eight(8)}))
      (br_if $scattered (i32.eqz (i32.or ${isSmall} (i8x16.all_true (i8x16.lt_u (local.get $near) ${bytesOf(127)})))))
      (i8x16.swizzle
        (v128.load (i32.add (local.get $bits) (i32.shr_u (local.get $offset) (i32.const 3))))
        (i8x16.shr_u (local.get $near) (i32.const 3)))
      (v128.and (i8x16.swizzle ${bytesOf(1, 2, 4, 8, 16, 32, 64, 128)} (v128.and (local.get $near) ${bytesOf(7)})))
      (br $sixteen (i8x16.bitmask (i8x16.ne ${bytesOf(0)}))))`;
}

/** Keeps the rows whose bit `value - min` is set. The bits from `$limit` on must be clear: they stand for values out of range. */
function bitmapFilter(array: string, element: Element): string {
  const scalar = isFloat(element) ? element.lanes.slice(0, 3) : 'i32';
  const declarations = `(param $min ${scalar}) (param $limit i32) (param $bits i32) (result i32)
    (local $offset i32) (local $rest i32) (local $row i32) (local $base v128) (local $near v128)`;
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
  const sixteen = (first: number): string => `
    (block $sixteen (result i32)
      ${isFloat(element) ? '' : nearbyMembers(element, first)}
      (i32.const 0)
      ${times(16, (row) => `${isMember(valueAt(first + row))} (i32.or (i32.shl (i32.const ${row})))`)})`;
  const test = `
    (if (i32.ge_u (i32.popcnt (local.get $word)) (i32.const ${SPARSE_ROWS}))
      (then
        (i32.or ${sixteen(0)} (i32.shl ${sixteen(16)} (i32.const 16)))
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

const CLEAR = `
  (func (export "clear") (param $at i32) (param $length i32)
    (memory.fill (local.get $at) (i32.const 0) (local.get $length)))`;

const FILL_MASK = `
  (func (export "fillMask") (param $mask i32) (param $rows i32)
    (local $whole i32)
    (local.set $whole (i32.shl (i32.shr_u (local.get $rows) (i32.const 5)) (i32.const 2)))
    (memory.fill (local.get $mask) (i32.const 255) (local.get $whole))
    (i32.store (i32.add (local.get $mask) (local.get $whole))
      (i32.sub (i32.shl (i32.const 1) (local.get $rows)) (i32.const 1))))`;

/**
 * The first address from `$at` on where a needle may start, going by its first, middle and last byte. If there is none
 * before `$end`, the result is `$end` or a little more.
 */
const FIND_CANDIDATE = `
  (func (export "findCandidate") (param $at i32) (param $end i32) (param $length i32) (param $probes i32) (result i32)
    (local $first v128) (local $middle v128) (local $last v128) (local $toMiddle i32) (local $toLast i32) (local $found i32)
    (local.set $first (i8x16.splat (local.get $probes)))
    (local.set $middle (i8x16.splat (i32.shr_u (local.get $probes) (i32.const 8))))
    (local.set $last (i8x16.splat (i32.shr_u (local.get $probes) (i32.const 16))))
    (local.set $toMiddle (i32.shr_u (local.get $length) (i32.const 1)))
    (local.set $toLast (i32.sub (local.get $length) (i32.const 1)))
    (loop $blocks
      (i8x16.eq (local.get $first) (v128.load (local.get $at)))
      (v128.and (i8x16.eq (local.get $middle) (v128.load (i32.add (local.get $at) (local.get $toMiddle)))))
      (v128.and (i8x16.eq (local.get $last) (v128.load (i32.add (local.get $at) (local.get $toLast)))))
      (if (local.tee $found (i8x16.bitmask))
        (then (return (i32.add (local.get $at) (i32.ctz (local.get $found))))))
      (br_if $blocks (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end))))
    (local.get $at))`;

/** Reads one byte of each listed row. Returning their sum keeps the reads from being optimized away. */
const TOUCH = `
  (func (export "touch") (param $base i32) (param $shift i32) (param $rows i32) (param $rowsEnd i32) (result i32)
    (local $sum i32)
    (loop $next
      (i32.load8_u (i32.add (local.get $base) (i32.shl (i32.load (local.get $rows)) (local.get $shift))))
      (local.set $sum (i32.add (local.get $sum)))
      (br_if $next (i32.lt_u (local.tee $rows (i32.add (local.get $rows) (i32.const 4))) (local.get $rowsEnd))))
    (local.get $sum))`;

export function kernelSource(): string {
  const filters = Object.entries(ELEMENTS).flatMap(([array, element]) => [
    rangeFilter(array, element),
    bitmapFilter(array, element),
  ]);
  return `(module (import "arena" "slab" (memory 1 65536 shared)) ${FILL_MASK} ${LIST_ROWS} ${FIND_CANDIDATE} ${TOUCH} ${CLEAR} ${filters.join('')})`;
}
