// The hook through which a server adds PostgreSQL's system relations and functions to what names can mean.
import type { Entry } from '../catalog/snapshot.ts';
import type { Rows } from '../catalog/table-from-rows.ts';
import type { FunctionDefinition } from '../functions/registry.ts';
import type { Dialect, Name } from '../plan/unresolved/node.ts';
import type { Field } from '../types/data-type.ts';
import type { Session } from './contract.ts';
import type { Settings } from './settings/settings.ts';

/** What one statement can tell the system catalogs. */
export interface StatementFacts {
  readonly session: Session;
  readonly settings: Settings;
  /** The shared objects and the session's own, as the statement's transaction sees them. */
  entries(): Entry[];
  /** Runs `effect` once the statement has ended without an error. */
  afterwards(effect: () => void): void;
  /** See `OwedSleep`. */
  sleepCounter(): Uint8Array;
}

export type SystemRelation = Readonly<{ qualifier: Name; fields: readonly Field[]; rows(): Rows }>;

/** It is asked about the names that mean none of the user's objects. */
export interface SystemNames {
  findRelation(name: Name): SystemRelation | undefined;
  findFunction(name: Name, dialect: Dialect): FunctionDefinition | undefined;
}

export type SystemCatalogs = (statement: StatementFacts) => SystemNames;

/** Keeps the catalogs out of start-up time. Analysis cannot wait, so a statement calls `load` first. */
export class LazySystemCatalogs {
  loaded: SystemCatalogs | undefined;
  readonly #loader: (() => Promise<SystemCatalogs>) | undefined;

  constructor(loader: (() => Promise<SystemCatalogs>) | undefined) {
    this.#loader = loader;
  }

  async load(): Promise<void> {
    this.loaded ??= await this.#loader?.();
  }
}
