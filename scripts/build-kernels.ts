// Assembles the WebAssembly kernels next to the code that loads them.
import { writeFileSync } from 'node:fs';
import loadWabt from 'wabt';
import { KERNELS_FILE } from '../src/runtime/wasm/kernels.ts';
import { kernelSource } from '../src/runtime/wasm/source.ts';

const features = { threads: true, simd: true };
const module = (await loadWabt()).parseWat('kernels.wat', kernelSource(), features);
const { buffer } = module.toBinary({});
// Compiling it here turns a mistake in the source into a failed build.
new WebAssembly.Module(buffer);
writeFileSync(KERNELS_FILE, buffer);
