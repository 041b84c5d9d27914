// Parquet's levels and dictionary indices, as 32-bit integers.
import { advance, distance, failIf, get, integers, plus, whileRoom } from './text.ts';

/** A value this wide lies within four bytes wherever it starts. */
const MAX_SIMD_WIDTH = 25;

const READ_HEADER = `
  (local.set $header (i32.const 0))
  (local.set $shift (i32.const 0))
  (loop $digits
    ${failIf(`(i32.ge_u ${get('in')} ${get('inEnd')})`)}
    (local.set $byte (i32.load8_u ${get('in')}))
    (local.set $header (i32.or ${get('header')} (i32.shl (i32.and ${get('byte')} (i32.const 0x7f)) ${get('shift')})))
    ${advance('in', 1)}
    ${advance('shift', 7)}
    (br_if $digits (i32.ge_u ${get('byte')} (i32.const 0x80))))`;

/** For one half of a group of eight: which bytes each lane takes, and the factor that moves its value to the top. */
function planHalf(half: string, firstBit: string): string {
  const factor = (lane: number): string =>
    `(i32x4.replace_lane ${lane} (i32.shl (i32.const 1)
      (i32.sub ${get('spare')} (i32.and (i32x4.extract_lane ${lane} ${get('bits')}) (i32.const 7)))))`;
  return `
    (local.set $bits (i32x4.add (i32x4.splat ${firstBit}) (i32x4.mul (v128.const i32x4 0 1 2 3) (i32x4.splat ${get('width')}))))
    (local.set $${half}Bytes (i32x4.add (i32x4.splat (i32.const 0x03020100))
      (i32x4.mul (i32x4.shr_u ${get('bits')} (i32.const 3)) (i32x4.splat (i32.const 0x01010101)))))
    ${get('bits')} ${[0, 1, 2, 3].map(factor).join(' ')}
    (local.set $${half}Factors)`;
}

function unpackHalf(half: string, address: string): string {
  const words = `(i8x16.swizzle (v128.load ${address}) ${get(`${half}Bytes`)})`;
  return `(i32x4.shr_u (i32x4.mul ${words} ${get(`${half}Factors`)}) ${get('spare')})`;
}

/** Eight values take `$width` bytes. The last run may stop short of a whole group. */
const PACKED_RUN = `
  ${failIf(`(i64.gt_u
    (i64.mul (i64.extend_i32_u ${get('count')}) (i64.extend_i32_u ${get('width')}))
    (i64.shl (i64.extend_i32_u ${distance('in', 'inEnd')}) (i64.const 3)))`)}
  (if (i32.lt_u ${plus('width', -1)} (i32.const ${MAX_SIMD_WIDTH}))
    (then
      (loop $groups
        (v128.store ${get('out')} ${unpackHalf('low', get('in'))})
        (v128.store offset=16 ${get('out')} ${unpackHalf('high', plus('in', get('halfway')))})
        ${advance('in', get('width'))}
        (br_if $groups (i32.lt_u (local.tee $out ${plus('out', 32)}) ${get('runEnd')}))))
    (else
      (local.set $shift (i32.const 0))
      (loop $values
        (i32.store ${get('out')}
          (i32.and (i32.wrap_i64 (i64.shr_u (i64.load ${get('in')}) (i64.extend_i32_u ${get('shift')}))) ${get('mask')}))
        ${advance('shift', get('width'))}
        ${advance('in', `(i32.shr_u ${get('shift')} (i32.const 3))`)}
        (local.set $shift (i32.and ${get('shift')} (i32.const 7)))
        (br_if $values (i32.lt_u (local.tee $out ${plus('out', 4)}) ${get('runEnd')})))))`;

const REPEATED_RUN = `
  (if ${get('count')}
    (then
      (local.set $bits (i32x4.splat (i32.and (i32.load ${get('in')}) ${get('mask')})))
      (loop $groups
        (v128.store ${get('out')} ${get('bits')})
        (v128.store offset=16 ${get('out')} ${get('bits')})
        (br_if $groups (i32.lt_u (local.tee $out ${plus('out', 32)}) ${get('runEnd')})))))
  ${advance('in', `(i32.shr_u ${plus('width', 7)} (i32.const 3))`)}
  ${failIf(`(i32.gt_u ${get('in')} ${get('inEnd')})`)}`;

/** Runs that are repeated or bit-packed, of a width below 32. */
const UNPACK_RUNS = `
  (func (export "unpackRuns") ${integers('param', 'in inEnd width out left')} (result i32)
    ${integers('local', 'header shift byte count isPacked runEnd mask spare halfway')}
    (local $bits v128) (local $lowBytes v128) (local $lowFactors v128) (local $highBytes v128) (local $highFactors v128)
    (local.set $mask (i32.sub (i32.shl (i32.const 1) ${get('width')}) (i32.const 1)))
    (local.set $spare (i32.sub (i32.const 32) ${get('width')}))
    (local.set $halfway (i32.shr_u ${get('width')} (i32.const 1)))
    ${planHalf('low', '(i32.const 0)')}
    ${planHalf('high', `(i32.and (i32.shl ${get('width')} (i32.const 2)) (i32.const 7))`)}
    (loop $runs
      (if (i32.eqz ${get('left')}) (then (return (i32.const 1))))
      ${READ_HEADER}
      (local.set $isPacked (i32.and ${get('header')} (i32.const 1)))
      (local.set $count (i32.shl (i32.shr_u ${get('header')} (i32.const 1)) (i32.mul ${get('isPacked')} (i32.const 3))))
      (local.set $count (select ${get('count')} ${get('left')} (i32.lt_u ${get('count')} ${get('left')})))
      (local.set $runEnd ${plus('out', `(i32.shl ${get('count')} (i32.const 2))`)})
      (if ${get('isPacked')} (then (br_if $runs (i32.eqz ${get('count')})) ${PACKED_RUN}) (else ${REPEATED_RUN}))
      (local.set $out ${get('runEnd')})
      (local.set $left (i32.sub ${get('left')} ${get('count')}))
      (br $runs))
    (unreachable))`;

const SEQUENCE = `
  (func (export "sequence") ${integers('param', 'out end first step')}
    (local $four v128) (local $stride v128)
    (local.set $four (i32x4.add (i32x4.splat ${get('first')}) (i32x4.mul (v128.const i32x4 0 1 2 3) (i32x4.splat ${get('step')}))))
    (local.set $stride (i32x4.splat (i32.shl ${get('step')} (i32.const 2))))
    (loop $fours
      (v128.store ${get('out')} ${get('four')})
      (local.set $four (i32x4.add ${get('four')} ${get('stride')}))
      (br_if $fours (i32.lt_u (local.tee $out ${plus('out', 16)}) ${get('end')}))))`;

const COUNT_FROM = `
  (func (export "countFrom") ${integers('param', 'in end level')} (result i32)
    (local $count i32) (local $levels v128)
    (local.set $levels (i32x4.splat ${get('level')}))
    ${whileRoom(
      'in',
      'end',
      16,
      `${advance('count', `(i32.popcnt (i32x4.bitmask (i32x4.ge_s (v128.load ${get('in')}) ${get('levels')})))`)}
      ${advance('in', 16)}`,
    )}
    ${whileRoom('in', 'end', 4, `${advance('count', `(i32.ge_s (i32.load ${get('in')}) ${get('level')})`)} ${advance('in', 4)}`)}
    ${get('count')})`;

/** Gives each slot whose level reaches `$exists` a row: the next of the indices, or a NULL with index 0. */
const SPREAD = `
  (func (export "spread") ${integers('param', 'levels end exists present indices rows nulls')}
    ${integers('local', 'level isPresent')}
    ${whileRoom(
      'levels',
      'end',
      4,
      `(if (i32.ge_s (local.tee $level (i32.load ${get('levels')})) ${get('exists')})
        (then
          (local.set $isPresent (i32.ge_s ${get('level')} ${get('present')}))
          (i32.store ${get('rows')} (i32.mul (i32.load ${get('indices')}) ${get('isPresent')}))
          (i32.store8 ${get('nulls')} (i32.xor ${get('isPresent')} (i32.const 1)))
          ${advance('indices', `(i32.shl ${get('isPresent')} (i32.const 2))`)}
          ${advance('rows', 4)}
          ${advance('nulls', 1)}))
      ${advance('levels', 4)}`,
    )})`;

export const RUNS = [UNPACK_RUNS, SEQUENCE, COUNT_FROM, SPREAD].join('');
