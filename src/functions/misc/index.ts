export * from './aes.ts';
export * from './assertions.ts';
export * from './bitmaps.ts';
export * from './environment.ts';
export * from './random.ts';
