// What the emitters of string functions share.

import type { Block } from '../../emit/block.ts';
import { bind, type Code, joinCode, js } from '../../emit/code.ts';
import { datumOf, fromDatumOrNull, type Narrow, narrow, type Utf8, utf8Of, type Value } from '../../emit/value.ts';
import type { Call } from '../../plan/expr.ts';
import { AsciiReader } from '../../runtime/strings/ascii-reader.ts';
import { Utf8Builder } from '../../runtime/strings/builder.ts';
import { Needle } from '../../runtime/strings/needle.ts';
import { countCharacters, skipCharacters } from '../../runtime/strings/slices.ts';
import { asBuffer, stringToBytes } from '../../runtime/utf8.ts';
import type { Datum } from '../../types/datum.ts';
import { constantSlice } from '../core/compare.ts';
import type { EmitSite, Emitted } from '../scalar.ts';

/** The bytes of the argument at `index`, if it is a literal. */
export function constantBytes({ call }: EmitSite, index: number): Buffer | undefined {
  const arg = call.args[index];
  if (arg.kind !== 'literal') return undefined;
  if (typeof arg.value === 'string') return stringToBytes(arg.value);
  return arg.value instanceof Uint8Array ? asBuffer(arg.value) : undefined;
}

/** An argument as a slice. A literal is encoded once, and in a binary a byte is a character. */
export function sliceOf(args: readonly Value[], site: EmitSite, index = 0): Utf8 {
  const constant = constantBytes(site, index);
  const slice = constant ? constantSlice(constant) : utf8Of(args[index], site.block);
  return args[index].type.kind === 'binary' ? { ...slice, ascii: true } : slice;
}

/** The three arguments by which the runtime takes a slice. */
export function spread({ bytes, start, end }: Utf8): Code {
  return js`${bytes}, ${start}, ${end}`;
}

export function startingAt(slice: Utf8, start: Code, block: Block): Utf8 {
  return { ...slice, start: block.constant('start', start) };
}

export function endingAt(slice: Utf8, end: Code, block: Block): Utf8 {
  return { ...slice, end: block.constant('end', end) };
}

/** An argument as a `Needle`. */
export function needleOf(args: readonly Value[], site: EmitSite, index: number): Code {
  const constant = constantBytes(site, index);
  if (constant) return bind(Needle.indexed(constant), 'needle');
  const needle = bind(new Needle(), 'needle');
  site.block.add(js`${needle}.set(${spread(sliceOf(args, site, index))})`);
  return needle;
}

/** The result of `write`, which fills a builder from its start and gives the length. */
export function built(block: Block, ascii: boolean, write: (builder: Code) => Code): Utf8 {
  const builder = bind(new Utf8Builder(), 'builder');
  const end = block.constant('end', write(builder));
  return { form: 'utf8', bytes: block.constant('bytes', js`${builder}.bytes`), start: js`0`, end, ascii };
}

export function characterCount(slice: Utf8): Code {
  return slice.ascii ? byteCount(slice) : js`${countCharacters}(${spread(slice)})`;
}

export function byteCount({ start, end }: Utf8): Code {
  return js`(${end} - ${start})`;
}

/** Where the slice goes on after `count` characters, kept within the slice. */
export function afterCharacters(slice: Utf8, count: Code): Code {
  if (!slice.ascii) return js`${skipCharacters}(${spread(slice)}, ${count})`;
  return js`${slice.start} + Math.max(0, Math.min(${count}, ${byteCount(slice)}))`;
}

export function nonNegativeInt(code: Code, block: Block): Narrow {
  return narrow(block.constant('count', code), { min: 0, max: 2 ** 31 - 1 });
}

export function intOf(value: Value, block: Block): Code {
  return block.constant('count', datumOf(value));
}

export interface TextKernel<Rest extends unknown[]> {
  prepare(call: Call): (text: string, ...rest: Rest) => Datum;
  emit(args: readonly Value[], site: EmitSite): Emitted | undefined;
}

/** A kernel whose first argument is a string, with the code that passes it an ASCII column's values cheaply. */
export function readingText<Rest extends unknown[]>(prepare: TextKernel<Rest>['prepare']): TextKernel<Rest> {
  return {
    prepare,
    emit([text, ...rest], { call, block }) {
      if (text.form !== 'utf8' || !text.ascii) return undefined;
      const args = [js`${bind(new AsciiReader(), 'reader')}.read(${spread(text)})`, ...rest.map(datumOf)];
      const result = js`${bind(prepare(call), 'kernel')}(${joinCode(args)})`;
      return call.nullable ? fromDatumOrNull(result, call.type, block) : result;
    },
  };
}
