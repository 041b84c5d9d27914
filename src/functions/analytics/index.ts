export * from './offsets.ts';
export * from './ranks.ts';
