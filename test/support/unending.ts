import { ENDLESS } from './server.ts';

const BACKTRACKING = `'${'a'.repeat(60)}'`;

/** Queries that only a cancellation ends, each stuck in another place. */
export const UNENDING = {
  'a huge join': ENDLESS,
  'a backtracking regex': `SELECT count(*) FROM range(2) WHERE concat(${BACKTRACKING}, id) RLIKE '(a+)+b'`,
  'a constant that the optimizer folds': `SELECT ${BACKTRACKING} RLIKE '(a+)+b'`,
  'a constant that analysis needs': `SELECT 1 LIMIT regexp_count(${BACKTRACKING}, '(a+)+b')`,
  'nested lambdas':
    'SELECT exists(a, x -> exists(a, y -> exists(a, z -> x + y + z < 0))) FROM (SELECT sequence(1, 20000) AS a)',
};
