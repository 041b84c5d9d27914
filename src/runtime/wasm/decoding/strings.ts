// Strings as offsets and bytes. The kernels write no byte past `$outEnd`.
import { advance, copyBlocks, distance, failIf, get, integers, plus, whileRoom } from './text.ts';

/** From this length on, a call to the system's copy pays. */
const LONG_STRING = 256;

const COPY_STRING = `
  (if (i32.and (i32.lt_u ${get('length')} (i32.const ${LONG_STRING})) (i32.le_u ${plus('length', 16)} ${distance('out', 'outEnd')}))
    (then ${copyBlocks('from', 'out')})
    (else (memory.copy ${get('out')} ${get('from')} ${get('length')})))
  ${advance('out', get('length'))}`;

/** Each string has its length before it. The first offset is given, and the output must have room for the input. */
const DROP_PREFIXES = `
  (func (export "dropPrefixes") ${integers('param', 'from inEnd offsets last bytes outEnd')} (result i32)
    ${integers('local', 'out length copied')}
    (local.set $out ${plus('bytes', `(i32.load ${get('offsets')})`)})
    ${whileRoom(
      'offsets',
      'last',
      4,
      `(local.set $length (i32.load ${get('from')}))
      ${advance('from', 4)}
      ${failIf(`(i32.or (i32.gt_u ${get('from')} ${get('inEnd')}) (i32.gt_u ${get('length')} ${distance('from', 'inEnd')}))`)}
      ${COPY_STRING}
      ${advance('from', get('length'))}
      (i32.store (local.tee $offsets ${plus('offsets', 4)}) ${distance('bytes', 'out')})`,
    )}
    (i32.const 1))`;

const ENTRY = `(local.tee $entry ${plus('entries', `(i32.shl (i32.load ${get('rows')}) (i32.const 2))`)})`;

/** The offsets of the chosen entries, put one after another. A NULL takes no room. Returns the last, in full. */
const GATHER_OFFSETS = `
  (func (export "gatherOffsets") ${integers('param', 'entries rows end nulls offsets')} (result f64)
    (local $entry i32) (local $length i32) (local $total i64)
    (i32.store ${get('offsets')} (i32.const 0))
    ${whileRoom(
      'rows',
      'end',
      4,
      `(local.set $length (i32.sub (i32.load offset=4 ${ENTRY}) (i32.load ${get('entry')})))
      (if ${get('nulls')}
        (then
          (local.set $length (select (i32.const 0) ${get('length')} (i32.load8_u ${get('nulls')})))
          ${advance('nulls', 1)}))
      (local.set $total (i64.add ${get('total')} (i64.extend_i32_u ${get('length')})))
      (i64.store32 (local.tee $offsets ${plus('offsets', 4)}) ${get('total')})
      ${advance('rows', 4)}`,
    )}
    (f64.convert_i64_u ${get('total')}))`;

const GATHER_BYTES = `
  (func (export "gatherBytes") ${integers('param', 'entries bytes rows end offsets out outEnd')}
    ${integers('local', 'entry from length copied')}
    ${whileRoom(
      'rows',
      'end',
      4,
      `(local.set $from ${plus('bytes', `(i32.load ${ENTRY})`)})
      (local.set $length (i32.sub (i32.load offset=4 ${get('offsets')}) (i32.load ${get('offsets')})))
      ${COPY_STRING}
      ${advance('offsets', 4)} ${advance('rows', 4)}`,
    )})`;

export const STRINGS = [DROP_PREFIXES, GATHER_OFFSETS, GATHER_BYTES].join('');
