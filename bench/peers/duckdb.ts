import { fileURLToPath } from 'node:url';
import { startChild } from './child.ts';
import { type Peer, quoted, withTables } from './peer.ts';

const CHILD = fileURLToPath(new URL('./duckdb-child.js', import.meta.url));

export const duckdb: Peer = {
  name: 'duckdb',
  start({ tables, inMemory }, threads) {
    const statements = inMemory
      ? tables.flatMap(duckdb.load)
      : tables.map(({ name, path }) => `CREATE VIEW ${name} AS FROM ${quoted(path)}`);
    return withTables(startChild(process.execPath, [CHILD, String(threads)]), statements);
  },
  spell: (query) => query.duckdb ?? query.sql,
  load: ({ name, path }) => [`CREATE TABLE ${name} AS FROM ${quoted(path)}`],
  drop: ({ name }) => [`DROP TABLE ${name}`],
};
