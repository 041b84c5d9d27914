import type { Rows } from '../../catalog/table-from-rows.ts';
import type { Plan } from '../../plan/logical.ts';
import { privateMemory } from '../../storage/allocator.ts';
import { chunkFromRows } from '../../storage/builders.ts';
import { type Field, field, STRING } from '../../types/data-type.ts';
import type { Batches } from '../result.ts';

export type Outcome = Readonly<{ rowCount?: number; batches?: Batches }>;

/** A statement whose names and types are resolved. Nothing has changed until `run` is called. */
export interface Prepared {
  readonly tag: string;
  readonly fields: readonly Field[] | null;
  /** The query that gives the statement its rows, for EXPLAIN. */
  readonly plan?: Plan;
  run(): Promise<Outcome>;
}

export function command(tag: string, action: () => unknown): Prepared {
  return {
    tag,
    fields: null,
    async run() {
      await action();
      return {};
    },
  };
}

/** A command that counts the rows that it changes. */
export function write(tag: string, plan: Plan | undefined, action: () => Promise<number | undefined>): Prepared {
  return { tag, fields: null, plan, run: async () => ({ rowCount: await action() }) };
}

/** A few rows that the main thread makes. A column that is only named is a string. */
export function listing(tag: string, columns: readonly (string | Field)[], rows: () => Rows | Promise<Rows>): Prepared {
  const fields = columns.map((column) => (typeof column === 'string' ? field(column, STRING) : column));
  const types = fields.map(({ type }) => type);
  return { tag, fields, run: async () => ({ batches: [[chunkFromRows(types, await rows(), privateMemory)]] }) };
}
