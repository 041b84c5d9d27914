import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { after } from 'node:test';

/** A temporary folder that goes when the file's tests end. `put` writes a file in it and gives its name back. */
export function temporaryFolder() {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'firesteel-files-')));
  after(() => rmSync(root, { recursive: true, force: true }));
  const put = (name: string, content: string | Uint8Array): string => {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
    return name;
  };
  return { root, put };
}

/** Columns that every text format holds, with edge values in the second row and NULLs in the third. */
export const FLAT_ROWS = `SELECT * FROM VALUES
  (1, true, 1Y, 2S, 3L, 1.5F, 0.1D, 12.34BD, CAST(1 AS DECIMAL(38, 4)), 'plain', DATE '2024-02-29',
   TIMESTAMP '2024-02-29 12:30:45.123', TIMESTAMP_NTZ '2024-02-29 12:30:45.123'),
  (2, false, -128Y, -32768S, -9223372036854775808L, float('NaN'), -1.7976931348623157E308D, -99.99BD,
   -9999999999999999999999999999999999.9999BD, 'Zoë, "🙂" \\\\ end', DATE '1600-01-01',
   TIMESTAMP '9999-12-30 23:59:59.999', TIMESTAMP_NTZ '1901-01-01 00:00:00'),
  (3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL)
  AS t(id, flag, tiny, small, big, single, wide, price, huge, label, day, moment, wall)`;

export const NESTED_ROWS = `SELECT * FROM VALUES
  (1, array(1, NULL, 3), map('a', array(1.5BD), 'b', NULL), named_struct('x', 1, 'inner', array(named_struct('y', 'é'))),
   X'00FF', INTERVAL '1-2' YEAR TO MONTH, INTERVAL '3 04:05' DAY TO MINUTE),
  (2, array(), map(), named_struct('x', NULL, 'inner', array(NULL)), X'01', INTERVAL '-1-0' YEAR TO MONTH,
   INTERVAL '-0 00:01' DAY TO MINUTE),
  (3, NULL, NULL, NULL, NULL, NULL, NULL)
  AS t(id, items, lookup, record, bytes, months, span)`;
