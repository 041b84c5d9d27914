export * from './explode.ts';
export * from './stack.ts';
