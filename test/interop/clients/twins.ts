// Firesteel and a real PostgreSQL with the same tables. A client passes when it reports the same from both.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { after } from 'node:test';
import { promisify } from 'node:util';
import { projectRoot } from '../../../scripts/python-tools.ts';
import { startPostgres } from '../../support/postgres.ts';
import { startServer } from '../../support/server.ts';

/** The name; the type and a value in Spark's SQL; the type and that value's text in PostgreSQL. */
const COLUMNS = [
  ['tiny', 'TINYINT', '-128', 'smallint', '-128'],
  ['small', 'SMALLINT', '32767', 'smallint', '32767'],
  ['big', 'BIGINT', '9007199254740993', 'bigint', '9007199254740993'],
  ['single', 'FLOAT', '0.1', 'real', '0.1'],
  ['wide', 'DOUBLE', '-1.5e300', 'float8', '-1.5e300'],
  ['exact', 'DECIMAL(22,2)', '12345678901234567890.50', 'numeric(22,2)', '12345678901234567890.50'],
  ['flag', 'BOOLEAN', 'true', 'boolean', 't'],
  ['label', 'STRING', "'é😀 \\\\ x'", 'text', 'é😀 \\ x'],
  ['code', 'VARCHAR(8)', "'007'", 'varchar(8)', '007'],
  ['padded', 'CHAR(3)', "'a'", 'char(3)', 'a'],
  ['bytes', 'BINARY', "X'00FF'", 'bytea', '\\x00ff'],
  ['born', 'DATE', "DATE'1969-07-20'", 'date', '1969-07-20'],
  ['instant', 'TIMESTAMP', "TIMESTAMP'2024-03-10 12:00:00.123456Z'", 'timestamptz', '2024-03-10 12:00:00.123456Z'],
  ['wall', 'TIMESTAMP_NTZ', "TIMESTAMP_NTZ'1999-12-31 23:59:59.5'", 'timestamp', '1999-12-31 23:59:59.5'],
  ['span', 'INTERVAL DAY TO SECOND', "INTERVAL '1 02:00:03' DAY TO SECOND", 'interval', '1 day 02:00:03'],
  ['term', 'INTERVAL YEAR TO MONTH', "INTERVAL '1-2' YEAR TO MONTH", 'interval', '1 year 2 months'],
  ['numbers', 'ARRAY<INT>', 'array(1, NULL, 200)', 'int[]', '{1,NULL,200}'],
  ['words', 'ARRAY<STRING>', `array('a b', '"')`, 'text[]', '{"a b","\\""}'],
  ['point', 'STRUCT<x: INT, y: STRING>', "named_struct('x', 1, 'y', 'up')", 'json', '{"x":1,"y":"up"}'],
  ['pairs', 'MAP<STRING, INT>', "map('k', 2)", 'json', '{"k":2}'],
];

const nulls = COLUMNS.map(() => 'NULL');
const SALES_VIEW = 'CREATE VIEW large_sales AS SELECT region, amount FROM sales WHERE amount > 50';

const ON_FIRESTEEL = `
  CREATE TABLE samples (id INT NOT NULL COMMENT 'The key', ${COLUMNS.map(([name, type]) => `${name} ${type}`)})
    COMMENT 'One of each type';
  INSERT INTO samples VALUES (1, ${COLUMNS.map((column) => column[2])});
  INSERT INTO samples VALUES (2, ${nulls});
  CREATE TABLE sales (n INT, sold TIMESTAMP_NTZ, region STRING, amount DECIMAL(10,2), units INT DEFAULT 1);
  INSERT INTO sales SELECT id, TIMESTAMP_NTZ'2024-01-01 00:00:00' + id * INTERVAL 13 HOURS,
    concat('r', id % 3), id * 37 % 400 * 0.25, id % 7 FROM range(1, 501);
  ${SALES_VIEW};
  CREATE DATABASE archive;
  CREATE TABLE archive.old_sales (n INT);
  CREATE FUNCTION doubled(x INT) RETURNS INT RETURN x * 2`;

const ON_POSTGRES = `
  CREATE TABLE samples (id int NOT NULL, ${COLUMNS.map(([name, , , type]) => `${name} ${type}`)});
  COMMENT ON TABLE samples IS 'One of each type';
  COMMENT ON COLUMN samples.id IS 'The key';
  INSERT INTO samples VALUES (1, ${COLUMNS.map((column) => `'${column[4]}'`)}), (2, ${nulls});
  CREATE TABLE sales (n int, sold timestamp, region text, amount numeric(10,2), units int DEFAULT 1);
  INSERT INTO sales SELECT id, timestamp '2024-01-01' + id * interval '13 hours',
    concat('r', id % 3), id * 37 % 400 * 0.25, id % 7 FROM generate_series(1, 500) id;
  ${SALES_VIEW};
  CREATE SCHEMA archive;
  CREATE TABLE archive.old_sales (n int);
  CREATE FUNCTION doubled(x int) RETURNS int RETURN x * 2`;

export const programPath = (name) => join(projectRoot, 'test/interop/clients', name);

/** Runs a client with the server's address in libpq's variables, and gives what it printed. */
export async function runClient(server, command, args, env = {}) {
  const address = { PGHOST: '127.0.0.1', PGPORT: String(server.pgPort), PGUSER: 'tester', PGDATABASE: 'postgres' };
  const options = { env: { ...process.env, ...address, TZ: 'UTC', LC_ALL: 'C.UTF-8', ...env }, timeout: 600_000 };
  return (await promisify(execFile)(command, args, options)).stdout;
}

/** Call it at the top of a test file: both servers stop after the file's tests. */
export async function startTwins() {
  const [firesteel, postgres] = await Promise.all([startServer(), startPostgres()]);
  after(() => Promise.all([firesteel.stop(), postgres.stop()]));
  for (const [server, script] of [
    [firesteel, ON_FIRESTEEL],
    [postgres, ON_POSTGRES],
  ]) {
    const client = await server.connect();
    await client.query(script).finally(() => client.end());
  }

  /** Holds that `report(server)` is the same for both, and gives it. */
  async function same(report) {
    const [expected, actual] = await Promise.all([report(postgres), report(firesteel)]);
    const lines = (value) => (typeof value === 'string' ? value.split('\n') : value);
    assert.deepEqual(lines(actual), lines(expected));
    return actual;
  }
  return { firesteel, same };
}
