import type { Block } from '../emit/block.ts';
import type { Code } from '../emit/code.ts';
import { printFunction } from './print.ts';

const MAX_CACHED_CHARACTERS = 8_000_000;

/** `calls` counts its warm-up calls, over all queries in this thread. */
type Generated = ((bound: readonly unknown[], ...args: unknown[]) => unknown) & { calls?: number };

/** See `runRange`. */
const WARM_UP_CALLS = 128;
const WARM_UP_ROWS = 96;

export type Compiled<Args extends unknown[], Result> = Readonly<{
  source: string;
  run: (...args: Args) => Result;
  generated: Generated;
}>;

/** Least recently used first. Reusing a function reuses the machine code that V8 has made for it. */
const cache = new Map<string, Generated>();
let cachedCharacters = 0;

export function compile<Args extends unknown[], Result = void>(
  parameters: readonly Code[],
  body: Block,
): Compiled<Args, Result> {
  const { source, bound } = printFunction(parameters, body);
  const generated = functionFor(source);
  return { source, generated, run: generated.bind(undefined, bound) as (...args: Args) => Result };
}

/**
 * Runs a generated loop over a range. A new function gets a few rows at a time, so that V8 sees all of it run and
 * compiles it once, instead of compiling the running loop first and then throwing that away at its exit.
 */
export function runRange<Argument>(
  { run, generated }: Compiled<[start: number, end: number, argument: Argument], void>,
  start: number,
  end: number,
  argument: Argument,
): void {
  let from = start;
  for (generated.calls ??= 0; generated.calls < WARM_UP_CALLS && from < end; generated.calls++) {
    run(from, Math.min(end, from + WARM_UP_ROWS), argument);
    from += WARM_UP_ROWS;
  }
  if (from < end) run(from, end, argument);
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
