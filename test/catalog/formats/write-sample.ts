// Writes a data folder with one of everything that is stored, into the new folder that its argument names.
// Run it once for each new format. The samples of earlier formats must never be written again.
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startEngine } from '../../../src/session/engine.ts';
import { parseQuery } from '../../../src/sql/parser.ts';
import { field, INT } from '../../../src/types/data-type.ts';
import { openSession } from '../../support/sql.ts';
import { EVERY_TYPE } from './every-type.ts';

const dataDir = mkdtempSync(join(tmpdir(), 'firesteel-sample-'));
const start = () => startEngine({ dataDir, roots: ['/srv'], threads: 1, memoryLimit: 2 ** 28 });

const first = await start();
await openSession(first).run(`
  CREATE TABLE types AS ${EVERY_TYPE};
  CREATE DATABASE shop COMMENT 'Sales' WITH DBPROPERTIES (team = 'north');
  CREATE TABLE shop.draft (id INT NOT NULL, item VARCHAR(5) DEFAULT 'none' COMMENT 'What', year INT)
    PARTITIONED BY (year) COMMENT 'Orders' TBLPROPERTIES (kept = 'yes');
  INSERT INTO shop.draft VALUES (1, 'nail', 2023), (2, 'bolt', 2024);
  CREATE TABLE dropped (a INT);
  CREATE TABLE events (at DATE) USING csv OPTIONS (header true) LOCATION '/srv/events';
  CREATE FUNCTION twice(x INT DEFAULT 4) RETURNS INT RETURN x * 2;
  CREATE FUNCTION upto(n INT) RETURNS TABLE (i BIGINT) RETURN SELECT id FROM range(3) WHERE id < n;
  CREATE FUNCTION shout(s STRING) RETURNS STRING LANGUAGE JAVASCRIPT AS $$ return s + '!' $$`);
await first.close();

// These stay in the log, as after a crash.
const second = await start();
const sql = openSession(second);
await sql.run(`
  INSERT INTO types ${EVERY_TYPE};
  ALTER TABLE shop.draft RENAME TO orders;
  INSERT INTO shop.orders (id, year) VALUES (3, 2024);
  DROP TABLE dropped;
  CREATE VIEW halves (half) AS SELECT twice(id) / 4 FROM shop.orders`);
await openSession(second, { dialect: 'postgres' }).run('CREATE VIEW whole AS SELECT 7 / 2 AS "Quotient"');
const plan = parseQuery(`SELECT year, count(*) AS n FROM shop.orders o JOIN range(9) r ON o.id = r.id
  WHERE item <> 'nail' GROUP BY year ORDER BY n DESC LIMIT 5`);
await sql.session.putView('planned', { plan }, { scope: 'shared' });
await sql.session.putView('uploaded', { fields: [field('n', INT)], rows: [[5], [null]] }, { scope: 'shared' });
cpSync(dataDir, process.argv[2], { recursive: true, filter: (path) => !path.includes('lock-') });
await second.close();
rmSync(dataDir, { recursive: true });
