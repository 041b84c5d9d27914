/** The rows of the table `items`: a value for each id. */
export type Items = Map<number, number>;

type Step = Readonly<{ sql: string; apply(items: Items): void }>;

const IDS_PER_STEP = 10_000;

export const SET_UP = `
  CREATE TABLE IF NOT EXISTS items (id BIGINT, value BIGINT);
  CREATE TABLE IF NOT EXISTS steps (n INT);
  CREATE TABLE IF NOT EXISTS ticks (n INT)`;

export const SUMMARY = `
  SELECT (SELECT count(*) FROM steps), (SELECT coalesce(max(n), 0) FROM steps),
         (SELECT count(*) FROM ticks), (SELECT coalesce(max(n), 0) FROM ticks),
         count(*), coalesce(sum(id), 0), coalesce(sum(value * (id % 97)), 0)
  FROM items`;

export function summaryOf(items: Items, steps: number, ticks: number): number[] {
  let [ids, weighted] = [0, 0];
  for (const [id, value] of items) [ids, weighted] = [ids + id, weighted + value * (id % 97)];
  return [steps, steps, ticks, ticks, items.size, ids, weighted];
}

function insert(n: number, rows: number): Step {
  const first = n * IDS_PER_STEP;
  return {
    sql: `INSERT INTO items SELECT id, ${n} FROM range(${first}, ${first + rows})`,
    apply(items) {
      for (let id = first; id < first + rows; id++) items.set(id, n);
    },
  };
}

function rewrite(sql: string, next: (id: number, value: number) => number | undefined): Step {
  return {
    sql,
    apply(items) {
      for (const [id, value] of items) {
        const after = next(id, value);
        if (after === undefined) items.delete(id);
        else items.set(id, after);
      }
    },
  };
}

/** Step `n` is always the same, so a model can follow. Small inserts go to the log, and large ones to Parquet. */
export function step(n: number): Step {
  const k = n % 5;
  switch (n % 12) {
    case 1:
    case 7:
      return insert(n, 3000);
    case 3:
      return rewrite(
        `UPDATE items SET value = value + 1 WHERE id % 5 = ${k}`,
        (id, value) => value + Number(id % 5 === k),
      );
    case 6:
      return rewrite(`DELETE FROM items WHERE id % 5 <> ${k}`, (id, value) => (id % 5 === k ? value : undefined));
    case 9:
      return rewrite(
        'CREATE OR REPLACE TABLE items AS SELECT id, value + 2 AS value FROM items',
        (_, value) => value + 2,
      );
    default:
      return insert(n, 3);
  }
}
