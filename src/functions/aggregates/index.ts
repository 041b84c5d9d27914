export * from './grouping.ts';
export * from './picks.ts';
export * from './sums.ts';
