// `spark.sql`: a query stays lazy, and any other statement runs at once.

import { tableFromIPC } from 'apache-arrow';
import type { Relation, SqlQuery } from '../../src/plan/unresolved/relation.ts';
import { illegalArgument } from '../errors.ts';
import { toOperand } from '../expressions.ts';
import type { SparkSession } from '../session.ts';
import { restParameter } from '../values/parameters.ts';
import { type AwaitableDataFrame, awaitable } from './awaitable.ts';
import { DataFrame } from './data-frame.ts';
import { newPlanId } from './plan-ids.ts';
import { QUOTED_OR_COMMENT, type SqlArguments, type SqlValues, withPlaceholdersFilled } from './sql-placeholders.ts';

const QUERY_START = /^\s*(?:\(|(?:select|from|values|table|with)\b)/i;
const WRITE_OR_SECOND_STATEMENT =
  /\b(?:insert\s+(?:into|overwrite)|merge\s+into|delete\s+from|update\s[^()]*\sset)\b|;\s*[^\s;]/i;

export function sqlDataFrame(session: SparkSession, written: string, given?: SqlArguments): AwaitableDataFrame {
  const { text, args, tables } = withPlaceholdersFilled(written, given, session);
  const bare = text.replace(QUOTED_OR_COMMENT, ' ');
  const planId = newPlanId();
  const frameOf = (plan: Relation) => (): DataFrame => new DataFrame(session, plan);
  if (QUERY_START.test(bare) && !WRITE_OR_SECOND_STATEMENT.test(bare)) {
    const query: Relation = { kind: 'sql', text, ...queryArguments(args) };
    const create = frameOf({ ...(tables.length > 0 ? { kind: 'with', input: query, tables } : query), planId });
    return awaitable(create, () => create().schema);
  }
  if (tables.length > 0) throw illegalArgument('Only a query can hold a DataFrame. Use createOrReplaceTempView.');
  let result: Relation | undefined;
  const finished = session.connection.inBackground({ sql: text, params: args && restParameters(args) }, (reply) => {
    result = { ...rowsOf(reply), planId };
  });
  // A plan is serialized only after the statements before it have ended, so by then the rows are there.
  const toJSON = (): Relation => {
    if (result) return result;
    throw illegalArgument('This DataFrame has no rows, since the statement that it came from failed.');
  };
  return awaitable(frameOf(Object.assign({ kind: 'oneRow', planId } as const, { toJSON })), finished);
}

function queryArguments(args: SqlValues | undefined): Pick<SqlQuery, 'args' | 'namedArgs'> {
  if (Array.isArray(args)) return { args: args.map(toOperand) };
  return args ? { namedArgs: Object.entries(args).map(([name, value]) => [name, toOperand(value)]) } : {};
}

function restParameters(args: SqlValues): unknown {
  if (Array.isArray(args)) return args.map(restParameter);
  return Object.fromEntries(Object.entries(args).map(([name, value]) => [name, restParameter(value)]));
}

function rowsOf(arrow: Buffer): Relation {
  const hasColumns = tableFromIPC(arrow).numCols > 0;
  return hasColumns
    ? { kind: 'localArrow', data: arrow.toString('base64') }
    : { kind: 'localRows', schema: [], rows: [] };
}
