export * from './explode.ts';
export * from './keywords.ts';
export * from './stack.ts';
