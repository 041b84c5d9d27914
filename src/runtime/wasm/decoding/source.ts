// The WebAssembly text of the kernels that decode files, which the build assembles into `decoding.wasm`. They work on a
// slab of the arena. They may read a few bytes past an array, but write only within it and its stated slack.
import { numberKernels } from './numbers.ts';
import { RUNS } from './runs.ts';
import { SNAPPY } from './snappy.ts';
import { STRINGS } from './strings.ts';
import { get, integers } from './text.ts';

const COPY = `
  (func (export "copy") ${integers('param', 'to from length')} (memory.copy ${get('to')} ${get('from')} ${get('length')}))`;

export function decodingSource(): string {
  return `(module (import "arena" "slab" (memory 1 65536 shared)) ${COPY} ${SNAPPY} ${RUNS} ${STRINGS} ${numberKernels()})`;
}
