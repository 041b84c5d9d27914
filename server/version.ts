import { readFileSync } from 'node:fs';

/** This file runs from dist/server. */
export const version: string = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')).version;
