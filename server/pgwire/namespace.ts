import { limitExceeded } from '../../src/errors/conditions/general.ts';
import {
  cursorExists,
  cursorNotFound,
  statementExists,
  statementNotFound,
} from '../../src/errors/conditions/server.ts';
import type { Command, ParameterValue } from '../../src/session/contract.ts';
import type { Field } from '../../src/types/data-type.ts';
import { MAX_PORTALS, MAX_PREPARED_STATEMENTS } from '../operations/limits.ts';
import type { RunningQuery } from '../operations/queries.ts';
import type { ResultStream } from '../results/result-stream.ts';
import type { Format } from '../values/pg-types.ts';
import type { Slot } from './parameters.ts';

export interface Prepared {
  readonly createdAt?: number;
  /** Undefined for text with no statement in it. */
  readonly command: Command | undefined;
  /** What error positions count in. */
  readonly sql: string;
  readonly slots: readonly Slot[];
  /** Null for a statement that gives no rows, and undefined for one that was not described. */
  readonly fields: readonly Field[] | null | undefined;
}

/** What starting a statement gave. A FETCH reads `quota` rows of its cursor's stream, and does not own it. */
export interface Outcome {
  /** With `countsRows`, the number of rows that were sent follows it. */
  readonly tag: string;
  readonly countsRows?: boolean;
  readonly rows?: Readonly<{ stream: ResultStream; query: RunningQuery; owned: boolean }>;
  readonly formats?: readonly Format[];
  quota?: number;
}

/** A statement with its parameters, from Bind or from DECLARE. */
export interface Portal {
  readonly name: string;
  readonly prepared: Prepared;
  readonly parameters: readonly ParameterValue[];
  readonly formats: readonly Format[];
  /** The session's `lastSavepoint` when it was made. */
  readonly savepoint: number;
  /** A cursor WITH HOLD outlives its transaction, if that commits. */
  hold?: 'pending' | 'committed';
  outcome?: Outcome;
  createdAt?: number;
}

/** The unnamed statement and portal are outside the limits, so that a client at one can still run what frees it. */
function countNamed(objects: ReadonlyMap<string, unknown>): number {
  return objects.size - Number(objects.has(''));
}

/** A connection's statements and portals. SQL's PREPARE and DECLARE share them with the protocol's messages. */
export class Namespace {
  readonly statements = new Map<string, Prepared>();
  readonly #portals = new Map<string, Portal>();

  get portals(): Portal[] {
    return [...this.#portals.values()];
  }

  statement(name: string): Prepared {
    const prepared = this.statements.get(name);
    if (!prepared) throw statementNotFound(name);
    return prepared;
  }

  addStatement(name: string, prepared: Prepared): void {
    if (name !== '' && this.statements.has(name)) throw statementExists(name);
    if (name !== '' && countNamed(this.statements) >= MAX_PREPARED_STATEMENTS) {
      throw limitExceeded('The number of prepared statements of this connection', MAX_PREPARED_STATEMENTS);
    }
    this.statements.set(name, { ...prepared, createdAt: Date.now() });
  }

  findPortal(name: string): Portal | undefined {
    return this.#portals.get(name);
  }

  portal(name: string): Portal {
    const portal = this.#portals.get(name);
    if (!portal) throw cursorNotFound(name);
    return portal;
  }

  addPortal(portal: Portal): void {
    if (this.#portals.has(portal.name)) throw cursorExists(portal.name);
    if (portal.name !== '' && countNamed(this.#portals) >= MAX_PORTALS) {
      throw limitExceeded('The number of cursors and portals of this connection', MAX_PORTALS);
    }
    portal.createdAt = Date.now();
    this.#portals.set(portal.name, portal);
  }

  async closePortal(name: string): Promise<void> {
    const rows = this.#portals.get(name)?.outcome?.rows;
    this.#portals.delete(name);
    if (rows?.owned) await rows.stream.close();
  }

  async closePortals(): Promise<void> {
    for (const name of this.#portals.keys()) await this.closePortal(name);
  }

  async closePortalsSince(savepoint: number): Promise<void> {
    for (const portal of this.#portals.values()) if (portal.savepoint >= savepoint) await this.closePortal(portal.name);
  }

  async endTransaction(committed: boolean): Promise<void> {
    for (const portal of this.#portals.values()) {
      if (portal.hold === 'pending' && committed) portal.hold = 'committed';
      if (portal.hold !== 'committed') await this.closePortal(portal.name);
    }
  }
}
