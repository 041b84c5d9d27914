import type { Block } from '../emit/block.ts';
import type { Code } from '../emit/code.ts';
import { printFunction } from './print.ts';

const MAX_CACHED_CHARACTERS = 8_000_000;

type Generated = (bound: readonly unknown[], ...args: unknown[]) => unknown;

export type Compiled<Args extends unknown[], Result> = Readonly<{ source: string; run: (...args: Args) => Result }>;

/** Least recently used first. Reusing a function reuses the machine code that V8 has made for it. */
const cache = new Map<string, Generated>();
let cachedCharacters = 0;

export function compile<Args extends unknown[], Result = void>(
  parameters: readonly Code[],
  body: Block,
): Compiled<Args, Result> {
  const { source, bound } = printFunction(parameters, body);
  return { source, run: functionFor(source).bind(undefined, bound) as (...args: Args) => Result };
}

function functionFor(source: string): Generated {
  const generated = cache.get(source) ?? (new Function(`'use strict'; return (${source});`)() as Generated);
  if (!cache.delete(source)) cachedCharacters += source.length;
  cache.set(source, generated);
  for (const oldest of cache.keys()) {
    if (cachedCharacters <= MAX_CACHED_CHARACTERS) break;
    cache.delete(oldest);
    cachedCharacters -= oldest.length;
  }
  return generated;
}
