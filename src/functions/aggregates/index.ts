export * from './picks.ts';
export * from './sums.ts';
