export * from './digests.ts';
export * from './row-hashes.ts';
