// Snappy's raw format: after the length, tags that each give a literal or a copy of earlier output.
import { advance, copyBlocks, distance, failIf, get, integers, plus } from './text.ts';

/** Up to 60 bytes have their length in the tag. For more, the tag says how many of the next bytes hold it. */
const LITERAL = `
  (local.set $length (i32.add (i32.shr_u ${get('tag')} (i32.const 2)) (i32.const 1)))
  (if (i32.le_u ${get('length')} (i32.const 16))
    (then (v128.store ${get('out')} (v128.load offset=1 ${get('in')})))
    (else
      (if (i32.gt_u ${get('length')} (i32.const 60))
        (then
          (local.set $extra (i32.sub ${get('length')} (i32.const 60)))
          ${advance('in', get('extra'))}
          (local.set $length (i32.add (i32.const 1) (i32.and ${get('next')}
            (i32.shr_u (i32.const -1) (i32.sub (i32.const 32) (i32.shl ${get('extra')} (i32.const 3)))))))))
      ${failIf(`(i32.ge_u ${get('in')} ${get('inEnd')})`)}
      ${failIf(`(i32.ge_u ${get('length')} ${distance('in', 'inEnd')})`)}
      ${failIf(`(i32.gt_u ${get('length')} ${distance('out', 'outEnd')})`)}
      (memory.copy ${get('out')} ${plus('in', 1)} ${get('length')})))
  ${advance('in', plus('length', 1))}`;

/** Text mixes the kinds with an offset of one byte and of two at random, so no branch tells them apart. */
const COPY = `
  (local.set $isNear (i32.eq ${get('kind')} (i32.const 1)))
  (local.set $length (select
    (i32.add (i32.and (i32.shr_u ${get('tag')} (i32.const 2)) (i32.const 7)) (i32.const 4))
    (i32.add (i32.shr_u ${get('tag')} (i32.const 2)) (i32.const 1))
    ${get('isNear')}))
  (local.set $offset (select
    (i32.or (i32.shl (i32.and ${get('tag')} (i32.const 0xe0)) (i32.const 3)) (i32.and ${get('next')} (i32.const 0xff)))
    (i32.and ${get('next')} (i32.const 0xffff))
    ${get('isNear')}))
  ${advance('in', plus('kind', 1))}
  (if (i32.eq ${get('kind')} (i32.const 3)) (then (local.set $offset ${get('next')}) ${advance('in', 1)}))
  ${failIf(`(i32.ge_u ${plus('offset', -1)} ${distance('outStart', 'out')})`)}
  (local.set $from (i32.sub ${get('out')} ${get('offset')}))
  (block $done
    (if (i32.le_u ${get('length')} ${get('offset')})
      (then
        (v128.store ${get('out')} (v128.load ${get('from')}))
        (br_if $done (i32.le_u ${get('length')} (i32.const 16)))))
    (if (i32.ge_u ${get('offset')} (i32.const 16)) (then ${copyBlocks('from', 'out')} (br $done)))
    (local.set $copied (i32.const 0))
    (loop $bytes
      (i32.store8 ${plus('out', get('copied'))} (i32.load8_u ${plus('from', get('copied'))}))
      (br_if $bytes (i32.lt_u (local.tee $copied ${plus('copied', 1)}) ${get('length')}))))`;

export const SNAPPY = `
  (func (export "snappy") ${integers('param', 'in inEnd out outEnd')} (result i32)
    ${integers('local', 'outStart tag kind next length extra isNear offset from copied')}
    (local.set $outStart ${get('out')})
    (loop $preamble
      ${failIf(`(i32.ge_u ${get('in')} ${get('inEnd')})`)}
      (i32.ge_u (i32.load8_u ${get('in')}) (i32.const 0x80))
      ${advance('in', 1)}
      (br_if $preamble))
    (block $end
      (loop $tags
        (br_if $end (i32.ge_u ${get('in')} ${get('inEnd')}))
        (br_if $end (i32.ge_u ${get('out')} ${get('outEnd')}))
        (local.set $tag (i32.load8_u ${get('in')}))
        (local.set $next (i32.load offset=1 ${get('in')}))
        (if (local.tee $kind (i32.and ${get('tag')} (i32.const 3))) (then ${COPY}) (else ${LITERAL}))
        ${advance('out', get('length'))}
        (br $tags)))
    (i32.and (i32.eq ${get('in')} ${get('inEnd')}) (i32.eq ${get('out')} ${get('outEnd')})))`;
