import { Catalog } from '../catalog/catalog.ts';
import { fieldsOf, isRelation, isTemporaryKey, keyOf } from '../catalog/definitions.ts';
import type { Rows } from '../catalog/table-from-rows.ts';
import { limitExceeded, queryCanceled } from '../errors/conditions/general.ts';
import { emptyStatement } from '../errors/conditions/syntax.ts';
import { toSqlError } from '../errors/to-sql-error.ts';
import type { Scope } from '../plan/unresolved/definition.ts';
import type { Expression } from '../plan/unresolved/expression.ts';
import type { Name } from '../plan/unresolved/node.ts';
import type { Statement, TransactionControl } from '../plan/unresolved/statement.ts';
import { parseStatements } from '../sql/parser.ts';
import type { DataType, Field } from '../types/data-type.ts';
import type { Datum } from '../types/datum.ts';
import type * as contract from './contract.ts';
import { CachedPlans } from './data-frames/cached-plans.ts';
import { Checkpoints } from './data-frames/checkpoints.ts';
import { Deadline } from './deadline.ts';
import { scopeOf } from './names.ts';
import { lookUpIn, placeholders } from './parameters.ts';
import { MAX_CACHED_TEXT, PlanCache } from './plans/plan-cache.ts';
import { resultWithoutRows, StreamedResult, warningsOf } from './result.ts';
import { type ParameterLookup, Run } from './run.ts';
import { Settings } from './settings/settings.ts';
import { millisecondsOf } from './settings/table.ts';
import { refuseSubstitution } from './settings/unsupported.ts';
import type { EngineState, SessionState } from './state.ts';
import { insertRows } from './statements/insert.ts';
import { prepareStatement } from './statements/prepare.ts';
import type { Prepared } from './statements/prepared.ts';
import { putView } from './statements/put-view.ts';
import { Transactions } from './transactions.ts';

/** Parsing and planning run on the thread that serves every client. */
const MAX_SQL_CHARACTERS = 2 ** 24;

const TRANSACTION_CONTROL = new Set([
  'begin',
  'setTransaction',
  'commit',
  'rollback',
  'savepoint',
  'release',
  'rollbackTo',
]);

function isTransactionControl(statement: Statement): statement is TransactionControl {
  return TRANSACTION_CONTROL.has(statement.kind);
}

export class LocalSession implements contract.Session {
  readonly user: string;
  readonly role: contract.Role;
  readonly settings: Settings;
  readonly #state: SessionState;
  readonly #temporary: Catalog;
  readonly #transactions: Transactions;
  readonly #running = new Set<Run>();
  readonly #plans = new PlanCache();
  #closed = false;

  constructor(engine: EngineState, options: contract.SessionOptions) {
    const { user = 'firesteel', role = 'admin', dialect = 'spark', wire = false } = options;
    const identity = Object.entries({
      dialect,
      ...(engine.cluster?.byDefault && { engine: 'spark' }),
      session_authorization: user,
      is_superuser: role === 'admin' ? 'on' : 'off',
    });
    this.user = user;
    this.role = role;
    this.settings = new Settings(identity, options.settings, wire);
    this.#state = {
      engine,
      owner: this,
      user,
      role,
      wire,
      settings: this.settings,
      variables: new Map(),
      cachedPlans: new CachedPlans(engine.guard),
      checkpoints: new Checkpoints(),
    };
    this.#temporary = Catalog.temporary(engine.pool);
    this.#transactions = new Transactions(engine.catalog, this.#temporary, this.settings);
  }

  get transactionStatus(): contract.TransactionStatus {
    return this.#transactions.status;
  }

  get lastSavepoint(): number {
    return this.#transactions.lastSavepoint;
  }

  get progress(): number {
    return [...this.#running].at(-1)?.work.progress ?? 0;
  }

  parse(text: string): contract.Command[] {
    try {
      if (text.length > MAX_SQL_CHARACTERS)
        throw limitExceeded('The length of the SQL text', `${MAX_SQL_CHARACTERS} characters`);
      return this.#plans.parsed(text, this.settings.state, () => {
        const { syntax } = this.settings;
        return parseStatements(text, syntax).map((parsed) => ({ ...parsed, syntax }));
      });
    } catch (thrown) {
      this.#transactions.fail();
      throw toSqlError(thrown);
    }
  }

  async describe(
    command: contract.Command,
    declared: readonly (DataType | undefined)[] = [],
  ): Promise<contract.Description> {
    if (isTransactionControl(command.statement)) return { parameterTypes: declared, fields: null };
    const { lookUp, typesFrom } = placeholders(declared);
    return this.#within(lookUp, undefined, async (run) => {
      try {
        const { fields } = await this.#prepare(command, run);
        return { parameterTypes: typesFrom(run.parameterTypes), fields };
      } finally {
        await this.#close(run);
      }
    });
  }

  async execute(command: contract.Command, options: contract.RunOptions = {}): Promise<contract.Result> {
    const { statement } = command;
    if (!isTransactionControl(statement)) return this.#run((run) => this.#prepare(command, run), options);
    try {
      const { tag, warnings } = await this.#transactions.run(statement);
      return resultWithoutRows(tag, warnings);
    } catch (thrown) {
      this.#transactions.fail();
      throw toSqlError(thrown);
    }
  }

  async sql(text: string, options?: contract.RunOptions): Promise<contract.Result> {
    const commands = this.parse(text);
    const last = commands.pop();
    if (!last) throw emptyStatement();
    for (const command of commands) for await (const _ of (await this.execute(command, options)).chunks);
    return this.execute(last, options);
  }

  evaluate(expression: Expression): Readonly<{ type: DataType; value: Datum }> {
    return this.#transactions.reading((transaction) => {
      const run = new Run(this.#state, transaction, () => undefined);
      try {
        return run.constant(expression);
      } catch (thrown) {
        throw toSqlError(thrown);
      } finally {
        void run.work.close();
      }
    });
  }

  beginImplicit(): void {
    this.#transactions.beginImplicit();
  }

  endImplicit(): Promise<void> {
    return this.#transactions.endImplicit().catch((thrown) => Promise.reject(toSqlError(thrown)));
  }

  failTransaction(): void {
    this.#transactions.fail();
  }

  async putView(
    name: string,
    source: contract.ViewSource,
    { scope, signal }: Readonly<{ scope: Scope; signal?: AbortSignal }>,
  ): Promise<Readonly<{ fields: readonly Field[]; warnings: readonly string[] }>> {
    let fields: readonly Field[] = [];
    const report = (made: readonly Field[]): void => {
      fields = made;
    };
    const { warnings } = await this.#run(async (run) => putView(name, source, scope, run, report), { signal });
    return { fields, warnings };
  }

  async insertRows(
    table: Name,
    columns: readonly string[] | undefined,
    batches: AsyncIterable<Rows>,
    signal?: AbortSignal,
  ): Promise<number> {
    const { rowCount = 0 } = await this.#run((run) => insertRows(table, columns, batches, run), { signal });
    return rowCount;
  }

  listRelations(): contract.RelationInfo[] {
    const definitions = this.#transactions
      .reading((transaction) => transaction.entries())
      .map(({ definition }) => definition);
    return definitions.filter(isRelation).map((definition) => {
      const { name, database, kind, comment } = definition;
      return { name, database, kind, scope: scopeOf(definition), fields: fieldsOf(definition), comment };
    });
  }

  discard(what: 'all' | 'temp'): void {
    this.#transactions.reading((transaction) => {
      if (this.transactionStatus === 'idle') this.#temporary.clear();
      const keys = transaction.entries().map(({ definition }) => keyOf(definition));
      for (const key of keys.filter(isTemporaryKey)) transaction.remove(key);
    });
    this.#state.variables.clear();
    this.#state.cachedPlans.clear();
    this.#state.checkpoints.clear();
    if (what === 'all') this.settings.reset();
  }

  close(): void {
    this.#closed = true;
    this.#transactions.abandon();
    for (const run of this.#running) void this.#close(run);
    this.#state.cachedPlans.clear();
    this.#state.checkpoints.close();
    void this.#temporary.close();
    this.#state.engine.cluster?.release(this.#state);
  }

  async #prepare({ statement, text, offset = 0, dynamic, syntax }: contract.Command, run: Run): Promise<Prepared> {
    run.work.throwIfCanceled();
    if (syntax) run.syntax = syntax;
    if (text && run.syntax.dialect === 'spark') refuseSubstitution(text, (name) => this.settings.get(name));
    // A serializable transaction must note each name that analysis looks up.
    const mayBeCached = !dynamic && (text?.length ?? Infinity) <= MAX_CACHED_TEXT && !run.transaction.serializable;
    if (statement.kind === 'query' && mayBeCached && !run.usesCluster) return this.#plans.prepare(statement, run);
    if (!dynamic || text === undefined) return prepareStatement(statement, run);
    run.dynamic = true;
    const options = { ...run.syntax, constantText: run.constantText };
    return prepareStatement(parseStatements(' '.repeat(offset) + text, options)[0].statement, run);
  }

  async #run(prepare: (run: Run) => Promise<Prepared>, options: contract.RunOptions): Promise<contract.Result> {
    const deadline = new Deadline(millisecondsOf(this.settings.text('statement_timeout')), options.signal);
    return this.#within(lookUpIn(options.parameters), deadline.signal, async (run, commit) => {
      const { tag, fields, rowCount, batches } = await deadline.counting(async () => {
        run.executing = true;
        const prepared = await prepare(run);
        return { ...prepared, ...(await prepared.run()) };
      });
      run.work.throwIfCanceled();
      await commit();
      if (fields) {
        const hooks = {
          deadline,
          onFailure: () => {
            run.effects.length = 0;
            this.#transactions.fail(run.transaction);
          },
          onClose: () => {
            this.#running.delete(run);
            this.#takeEffect(run);
          },
        };
        return new StreamedResult(tag, fields, batches ?? [], run.work, hooks);
      }
      await this.#close(run);
      this.#takeEffect(run);
      return resultWithoutRows(tag, warningsOf(run.work), rowCount);
    });
  }

  /** Runs `action` in the open transaction, or in one of its own that it may `commit`. On success it keeps the run. */
  async #within<Value>(
    parameters: ParameterLookup,
    signal: AbortSignal | undefined,
    action: (run: Run, commit: () => Promise<void>) => Promise<Value>,
  ): Promise<Value> {
    if (this.#closed) throw queryCanceled('its session has closed');
    const { transaction, own } = this.#transactions.forStatement();
    const run = new Run(this.#state, transaction, parameters, signal);
    this.#running.add(run);
    try {
      await this.#state.engine.system.load();
      return await action(run, async () => (own ? transaction.commit() : undefined));
    } catch (thrown) {
      this.#transactions.fail(transaction);
      await this.#close(run);
      throw toSqlError(thrown);
    } finally {
      if (own) {
        transaction.rollBack();
        if (this.transactionStatus === 'idle') this.settings.dropLocal();
      }
    }
  }

  #takeEffect({ effects, transaction }: Run): void {
    if (effects.length === 0) return;
    const { state } = this.settings;
    for (const effect of effects) effect();
    // What was set for the transaction alone has no time to last if that is over.
    if (!this.#transactions.isOpen(transaction)) this.settings.state = { ...this.settings.state, local: state.local };
  }

  #close(run: Run): Promise<void> {
    this.#running.delete(run);
    return run.work.close();
  }
}
