import { parseExpression, parseQuery } from '../../src/sql/parser.ts';
import { rowsOfChunk } from '../../src/storage/readers.ts';

const list = (length, item, separator = ', ') => Array.from({ length }, (_, i) => item(i)).join(separator);
const sumBelow = (count) => (count * (count - 1)) / 2;

/** The sum of the cells of the last row. */
async function totalOf(pending) {
  const { fields, chunks } = await pending;
  let row = [];
  for await (const chunk of chunks)
    row = rowsOfChunk(
      chunk,
      fields.map(({ type }) => type),
    ).at(-1);
  return row.reduce((total, cell) => total + Number(cell), 0);
}

const query = (text, expected) => ({ expected, run: (session) => totalOf(session.sql(text)) });

/** Queries that are large in one way each, made to any size. */
export const LARGE_QUERIES = {
  columns: {
    size: 2000,
    make: (size) =>
      query(
        `SELECT ${list(size, (i) => `max(c${i})`)} FROM (SELECT ${list(size, (i) => `id + ${i} AS c${i}`)} FROM range(10))`,
        sumBelow(size) + 9 * size,
      ),
  },
  'items in an IN list': {
    size: 100_000,
    make: (size) => query(`SELECT count(*) FROM range(${7 * size}) WHERE id IN (${list(size, (i) => 7 * i)})`, size),
  },
  'rows of VALUES': {
    size: 100_000,
    make: (size) =>
      query(
        `SELECT sum(a), count(b) FROM VALUES ${list(size, (i) => `(${i}, 'r${i}')`)} AS t(a, b)`,
        sumBelow(size) + size,
      ),
  },
  'chained withColumn calls': {
    size: 500,
    make(size) {
      let plan = parseQuery('SELECT id AS c0 FROM range(2)');
      for (let i = 1; i <= size; i++) {
        plan = {
          kind: 'withColumns',
          input: plan,
          columns: [{ name: `c${i}`, value: parseExpression(`c${i - 1} + 1`) }],
        };
      }
      return {
        expected: sumBelow(size + 2),
        run: (session) => totalOf(session.execute({ statement: { kind: 'query', query: plan } })),
      };
    },
  },
  'joined tables': {
    size: 30,
    make: (size) =>
      query(
        `SELECT count(*) FROM range(1000) t0 ${list(size - 1, (i) => `JOIN range(${1001 + i}) t${i + 1} ON t${i + 1}.id = t${i}.id`, ' ')}`,
        1000,
      ),
  },
};
