import type { Catalog } from '../catalog/catalog.ts';
import { type Mark, Transaction } from '../catalog/transaction.ts';
import { limitExceeded } from '../errors/conditions/general.ts';
import { noTransaction, savepointNotFound, transactionFailed } from '../errors/conditions/session.ts';
import type { TransactionControl, TransactionModes } from '../plan/unresolved/statement.ts';
import type { TransactionStatus } from './contract.ts';
import type { Settings, SettingsState } from './settings/settings.ts';

const MAX_SAVEPOINTS = 10_000;

type Savepoint = Readonly<{ serial: number; name: string; mark: Mark; settings: SettingsState }>;

/** A transaction that spans statements: begun by the client, or `implicit` for the statements of one message. */
type Block = {
  readonly transaction: Transaction;
  readonly settings: SettingsState;
  readonly savepoints: Savepoint[];
  implicit: boolean;
  failed: boolean;
};

export type Acknowledgement = Readonly<{ tag: string; warnings?: readonly string[] }>;

/** A session's transaction state, with PostgreSQL's rules for moving between states. */
export class Transactions {
  readonly #shared: Catalog;
  readonly #temporary: Catalog;
  readonly #settings: Settings;
  #block: Block | undefined;
  #grouping = false;
  #savepointsMade = 0;

  constructor(shared: Catalog, temporary: Catalog, settings: Settings) {
    this.#shared = shared;
    this.#temporary = temporary;
    this.#settings = settings;
  }

  get status(): TransactionStatus {
    if (!this.#block || this.#block.implicit) return 'idle';
    return this.#block.failed ? 'failed' : 'active';
  }

  get lastSavepoint(): number {
    return this.#block?.savepoints.at(-1)?.serial ?? 0;
  }

  /** The transaction for a statement. If it is `own`, the statement must end it. */
  forStatement(): Readonly<{ transaction: Transaction; own: boolean }> {
    if (this.#grouping) this.#block ??= this.#newBlock();
    if (this.#block?.failed) throw transactionFailed();
    this.#block?.transaction.restartIfUnchanged();
    const transaction = this.#block?.transaction ?? new Transaction(this.#shared, this.#temporary);
    transaction.serializable =
      this.status === 'active' && this.#settings.get('transaction_isolation') === 'serializable';
    return { transaction, own: !this.#block };
  }

  /** For reading outside a statement, in any state. */
  reading<Value>(read: (transaction: Transaction) => Value): Value {
    if (this.#block) return read(this.#block.transaction);
    const transaction = new Transaction(this.#shared, this.#temporary);
    try {
      return read(transaction);
    } finally {
      transaction.rollBack();
    }
  }

  isOpen(transaction: Transaction): boolean {
    return this.#block?.transaction === transaction;
  }

  /** With `only`, a later transaction than that one is left alone. */
  fail(only?: Transaction): void {
    if (this.#block && (!only || only === this.#block.transaction)) this.#block.failed = true;
  }

  beginImplicit(): void {
    this.#grouping = true;
  }

  async endImplicit(): Promise<void> {
    this.#grouping = false;
    if (this.#block?.implicit) await this.#end(true);
  }

  abandon(): void {
    this.#block?.transaction.rollBack();
    this.#block = undefined;
  }

  async run(statement: TransactionControl): Promise<Acknowledgement> {
    if (statement.kind === 'commit' || statement.kind === 'rollback') {
      return this.#finish(statement.kind === 'commit', statement.chain ?? false);
    }
    if (this.#block?.failed && statement.kind !== 'rollbackTo') throw transactionFailed();
    switch (statement.kind) {
      case 'begin':
        if (this.status !== 'idle') return { tag: 'BEGIN', warnings: ['A transaction is open already.'] };
        this.#begin(statement);
        return { tag: 'BEGIN' };
      case 'setTransaction':
        if (!statement.session && !this.#block) return { tag: 'SET', warnings: ['No transaction is open.'] };
        this.#setModes(statement, statement.session);
        return { tag: 'SET' };
      case 'savepoint':
        this.#savepoint(statement.name);
        return { tag: 'SAVEPOINT' };
      default:
        this.#unwind(statement.name, statement.kind === 'rollbackTo');
        return { tag: statement.kind === 'release' ? 'RELEASE' : 'ROLLBACK' };
    }
  }

  #newBlock(): Block {
    const transaction = new Transaction(this.#shared, this.#temporary);
    return { transaction, settings: this.#settings.state, savepoints: [], implicit: true, failed: false };
  }

  #begin(modes: TransactionModes): void {
    this.#block ??= this.#newBlock();
    this.#block.implicit = false;
    this.#block.transaction.restartIfUnchanged();
    this.#block.transaction.becomeBlock();
    this.#setModes(modes, false);
  }

  #setModes({ isolation, readOnly }: TransactionModes, asDefault: boolean): void {
    const prefix = asDefault ? 'default_transaction' : 'transaction';
    if (isolation) this.#settings.set(`${prefix}_isolation`, isolation, !asDefault);
    if (readOnly !== undefined) this.#settings.set(`${prefix}_read_only`, String(readOnly), !asDefault);
  }

  async #finish(commit: boolean, chain: boolean): Promise<Acknowledgement> {
    const { status } = this;
    if (chain && status === 'idle') throw noTransaction('AND CHAIN');
    const modes = {
      isolation: this.#settings.get('transaction_isolation'),
      readOnly: this.#settings.isOn('transaction_read_only'),
    };
    await this.#end(commit);
    if (chain) this.#begin(modes);
    const tag = commit && status !== 'failed' ? 'COMMIT' : 'ROLLBACK';
    return { tag, warnings: status === 'idle' ? ['No transaction is open.'] : [] };
  }

  async #end(commit: boolean): Promise<void> {
    const block = this.#block;
    if (!block) return;
    this.#block = undefined;
    const changedSettings = this.#settings.state;
    this.#settings.state = block.settings;
    if (!commit || block.failed) return block.transaction.rollBack();
    await block.transaction.commit();
    this.#settings.state = changedSettings;
    this.#settings.dropLocal();
  }

  #explicitBlock(statement: string): Block {
    if (!this.#block || this.#block.implicit) throw noTransaction(statement);
    return this.#block;
  }

  #savepoint(name: string): void {
    const { savepoints, transaction } = this.#explicitBlock('SAVEPOINT');
    if (savepoints.length === MAX_SAVEPOINTS) throw limitExceeded('The number of savepoints', MAX_SAVEPOINTS);
    const serial = ++this.#savepointsMade;
    savepoints.push({ serial, name: name.toLowerCase(), mark: transaction.mark(), settings: this.#settings.state });
  }

  /** Both forget the later savepoints. ROLLBACK TO keeps the named one. */
  #unwind(name: string, undo: boolean): void {
    const block = this.#explicitBlock(undo ? 'ROLLBACK TO' : 'RELEASE');
    const index = block.savepoints.findLastIndex((savepoint) => savepoint.name === name.toLowerCase());
    if (index < 0) throw savepointNotFound(name);
    if (undo) {
      block.transaction.rollBackTo(block.savepoints[index].mark);
      this.#settings.state = block.savepoints[index].settings;
      block.failed = false;
    }
    for (const { mark } of block.savepoints.splice(undo ? index + 1 : index)) block.transaction.releaseMark(mark);
  }
}
