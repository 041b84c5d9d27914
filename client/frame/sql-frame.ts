// `spark.sql`: a query stays lazy, and any other statement runs at once.

import { tableFromIPC } from 'apache-arrow';
import type { Relation, SqlQuery } from '../../src/plan/unresolved/relation.ts';
import { illegalArgument } from '../errors.ts';
import { type Operand, toOperand } from '../expressions.ts';
import type { SparkSession } from '../session.ts';
import { restParameter } from '../values/parameters.ts';
import { newPlanId } from './actions.ts';
import { DataFrame } from './data-frame.ts';

/** An array for `?`, or an object for `:name`. */
export type SqlArguments = readonly Operand[] | Readonly<Record<string, Operand>>;

const QUOTED_OR_COMMENT = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`[^`]*`|--[^\n]*|\/\*.*?\*\//gs;
const QUERY_START = /^\s*(?:\(|(?:select|from|values|table|with)\b)/i;
const WRITE_OR_SECOND_STATEMENT =
  /\b(?:insert\s+(?:into|overwrite)|merge\s+into|delete\s+from|update\s[^()]*\sset)\b|;\s*[^\s;]/i;

/** A DataFrame that can also be awaited, which waits for the statement and throws its error. */
export class SqlDataFrame extends DataFrame implements PromiseLike<DataFrame> {
  readonly #finished: () => Promise<unknown>;

  constructor(session: SparkSession, plan: Relation, finished?: () => Promise<unknown>) {
    super(session, plan);
    this.#finished = finished ?? (() => this.schema);
  }

  // biome-ignore lint/suspicious/noThenProperty: `await spark.sql('CREATE …')` must wait, and give a plain DataFrame.
  then<Fulfilled = DataFrame, Rejected = never>(
    onFulfilled?: ((frame: DataFrame) => Fulfilled | PromiseLike<Fulfilled>) | null,
    onRejected?: ((reason: unknown) => Rejected | PromiseLike<Rejected>) | null,
  ): Promise<Fulfilled | Rejected> {
    return this.#finished()
      .then(() => new DataFrame(this.sparkSession, this.plan))
      .then(onFulfilled, onRejected);
  }

  catch<Rejected>(onRejected: (reason: unknown) => Rejected | PromiseLike<Rejected>): Promise<DataFrame | Rejected> {
    return this.then(undefined, onRejected);
  }
}

export function sqlDataFrame(session: SparkSession, text: string, args?: SqlArguments): SqlDataFrame {
  const bare = text.replace(QUOTED_OR_COMMENT, ' ');
  if (QUERY_START.test(bare) && !WRITE_OR_SECOND_STATEMENT.test(bare)) {
    return new SqlDataFrame(session, { kind: 'sql', text, ...queryArguments(args) });
  }
  const planId = newPlanId();
  let result: Relation | undefined;
  const finished = session.connection.inBackground({ sql: text, params: args && restParameters(args) }, (reply) => {
    result = { ...rowsOf(reply), planId };
  });
  // A plan is serialized only after the statements before it have ended, so by then the rows are there.
  const toJSON = (): Relation => {
    if (result) return result;
    throw illegalArgument('This DataFrame has no rows, since the statement that it came from failed.');
  };
  return new SqlDataFrame(session, Object.assign({ kind: 'oneRow', planId } as const, { toJSON }), finished);
}

function queryArguments(args: SqlArguments | undefined): Pick<SqlQuery, 'args' | 'namedArgs'> {
  if (Array.isArray(args)) return { args: args.map(toOperand) };
  return args ? { namedArgs: Object.entries(args).map(([name, value]) => [name, toOperand(value)]) } : {};
}

function restParameters(args: SqlArguments): unknown {
  if (Array.isArray(args)) return args.map(restParameter);
  return Object.fromEntries(Object.entries(args).map(([name, value]) => [name, restParameter(value)]));
}

function rowsOf(arrow: Buffer): Relation {
  const hasColumns = tableFromIPC(arrow).numCols > 0;
  return hasColumns
    ? { kind: 'localArrow', data: arrow.toString('base64') }
    : { kind: 'localRows', schema: [], rows: [] };
}
