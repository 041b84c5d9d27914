// Assembles the WebAssembly kernels next to the code that loads them.
import { writeFileSync } from 'node:fs';
import loadWabt from 'wabt';
import { DECODING_FILE } from '../src/runtime/wasm/decoding/kernels.ts';
import { decodingSource } from '../src/runtime/wasm/decoding/source.ts';
import { KERNELS_FILE } from '../src/runtime/wasm/kernels.ts';
import { kernelSource } from '../src/runtime/wasm/source.ts';

const wabt = await loadWabt();

function assemble(source: string, file: URL): void {
  const { buffer } = wabt.parseWat(file.pathname, source, { threads: true, simd: true }).toBinary({});
  // Compiling it here turns a mistake in the source into a failed build.
  new WebAssembly.Module(buffer);
  writeFileSync(file, buffer);
}

assemble(kernelSource(), KERNELS_FILE);
assemble(decodingSource(), DECODING_FILE);
