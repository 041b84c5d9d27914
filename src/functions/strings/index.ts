export * from './joining.ts';
export * from './letter-case.ts';
export * from './like.ts';
export * from './padding.ts';
export * from './regexp.ts';
export * from './search.ts';
export * from './substrings.ts';
