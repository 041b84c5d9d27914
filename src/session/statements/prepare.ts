import { positioned } from '../../analyzer/environment.ts';
import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { invalidSyntax } from '../../errors/conditions/syntax.ts';
import type { ExecuteImmediate, Query, Statement } from '../../plan/unresolved/statement.ts';
import { parseStatements } from '../../sql/parser.ts';
import type { Run } from '../run.ts';
import { withoutPositions } from '../stored-sql.ts';
import { alter } from './alter.ts';
import { cache, refresh, refreshFunction, uncache } from './cache.ts';
import { createFunction } from './create-function.ts';
import { createIndex, createTable } from './create-table.ts';
import { createView } from './create-view.ts';
import { checkpoint, dropTemporaryView, inputFiles, inspect, persist } from './data-frames.ts';
import { createDatabase, use } from './databases.ts';
import { describe, describeQuery } from './describe.ts';
import { drop } from './drop.ts';
import { explain } from './explain.ts';
import { insert } from './insert.ts';
import { merge } from './merge.ts';
import type { Prepared } from './prepared.ts';
import { updateOrDelete } from './rewrite.ts';
import { reset, set, showSetting } from './settings.ts';
import { showObjects, showTable } from './show.ts';
import { truncate } from './truncate.ts';
import { declareVariable, setVariables } from './variables.ts';
import { writeDirectory } from './write-files.ts';

type Handler<Node> = (statement: Node, run: Run) => Prepared | Promise<Prepared>;
type Handlers = { readonly [Kind in Statement['kind']]?: Handler<Extract<Statement, { kind: Kind }>> };

/** Transaction control is the session's own, and cursors and the like are the wire protocol's. */
const HANDLERS: Handlers = {
  query,
  explain: async (node, run) => explain(node, await prepareStatement(node.statement, run), run),
  executeImmediate,
  createTable,
  createIndex,
  createView,
  createDatabase,
  createFunction,
  declareVariable,
  dropObject: drop,
  alter,
  insert,
  writeFiles: writeDirectory,
  update: updateOrDelete,
  delete: updateOrDelete,
  merge,
  truncate,
  use,
  set,
  reset,
  showSetting,
  setVariables,
  showObjects,
  showTable,
  describe,
  describeQuery,
  cache,
  uncache,
  persist,
  checkpoint,
  inputFiles,
  inspect,
  dropTemporaryView,
  refresh,
  refreshFunction,
};

/** They only read definitions, so they can be shown those of a cluster's tables. */
const LISTS_OBJECTS = new Set<Statement['kind']>(['showObjects', 'showTable', 'describe']);

/** An error that has no place of its own is put at the statement's subject. */
export async function prepareStatement(statement: Statement, run: Run): Promise<Prepared> {
  const handler = HANDLERS[statement.kind] as Handler<Statement> | undefined;
  try {
    if (!handler) throw unsupportedFeature('Here, a statement about a PostgreSQL connection or its transaction');
    if (LISTS_OBJECTS.has(statement.kind)) await run.listCluster();
    return await handler(statement, run);
  } catch (error) {
    throw positioned(error, statement.position);
  }
}

async function query(statement: Query, run: Run): Promise<Prepared> {
  const { plan, fields } = await run.analyze(statement.query);
  return { tag: 'SELECT', fields, plan, run: async () => ({ batches: await run.query(plan) }) };
}

function executeImmediate({ text, args, into }: ExecuteImmediate, run: Run): Promise<Prepared> {
  const sql = run.constantText(text);
  const given = args.map((arg) => ({
    name: arg.kind === 'alias' ? arg.names[0] : arg.kind === 'attribute' ? arg.name.at(-1) : undefined,
    value: run.constant(arg.kind === 'alias' ? arg.value : arg),
  }));
  run.parameter = (key) => (typeof key === 'number' ? given[key] : given.find(({ name }) => name === key))?.value;
  const [only, extra] = parseStatements(sql, { ...run.syntax, constantText: run.constantText });
  if (!only || extra || only.statement.kind === 'executeImmediate') {
    throw invalidSyntax('EXECUTE IMMEDIATE takes one statement, of another kind');
  }
  run.dynamic ||= only.dynamic;
  const statement = withoutPositions(only.statement);
  if (!into) return prepareStatement(statement, run);
  if (statement.kind !== 'query') throw invalidSyntax('INTO needs a query');
  return prepareStatement({ kind: 'setVariables', names: into, query: statement.query }, run);
}
