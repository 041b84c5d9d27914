// Runs the files of cases/ over the views of tables.sql. A case is a `--` title, a query, and `-->` lines: the columns
// and then the rows, or `error` and a condition. Rows are sorted, except in ordering.sql.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { startSql } from '../support/sql.ts';

const folder = new URL('../../../test/queries/', import.meta.url);
const read = (path: string) => readFileSync(new URL(path, folder), 'utf8');

const { sql } = await startSql();
await sql.run(read('tables.sql'));

for (const file of readdirSync(new URL('cases', folder))) {
  describe(file, () => {
    for (const block of read(`cases/${file}`).trimEnd().split('\n\n')) {
      const [title, ...lines] = block.split('\n');
      const query = lines.filter((line) => !line.startsWith('-->')).join('\n');
      const [head, ...rows] = lines.filter((line) => line.startsWith('-->')).map((line) => line.slice(4));
      it(title.slice(3), async () => {
        if (head.startsWith('error ')) return assert.equal(await sql.condition(query), head.slice('error '.length));
        const actual = (await sql.rows(query)).map((row) => row.join(' | '));
        assert.deepEqual(file === 'ordering.sql' ? actual : actual.sort(), rows);
        assert.equal((await sql.schema(query)).join(), head);
      });
    }
  });
}
