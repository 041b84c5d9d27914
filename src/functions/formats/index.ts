export * from './csv.ts';
export * from './json.ts';
export * from './json-access.ts';
