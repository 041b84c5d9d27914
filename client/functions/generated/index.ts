// biome-ignore-all format: `npm run docs` writes this file from the definitions in src/functions.
export * from './aggregates.ts';
export * from './analytics.ts';
export * from './bitwise.ts';
export * from './collections.ts';
export * from './core.ts';
export * from './datetime.ts';
export * from './formats.ts';
export * from './generators.ts';
export * from './hashing.ts';
export * from './math.ts';
export * from './misc.ts';
export * from './statistics.ts';
export * from './strings.ts';
