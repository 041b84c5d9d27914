import { compact, dueForCompaction } from '../../catalog/compaction.ts';
import { displayName, fieldsOf, keyOf, type TableDefinition } from '../../catalog/definitions.ts';
import { type Segment, tableOf } from '../../catalog/segment.ts';
import type { Entry } from '../../catalog/snapshot.ts';
import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { writeConflict } from '../../errors/conditions/session.ts';
import type { TableSource } from '../../executor/table-source.ts';
import type { TableHandle } from '../../plan/logical.ts';
import type { Name } from '../../plan/unresolved/node.ts';
import type { Table } from '../../plan/unresolved/relation.ts';
import type { Field } from '../../types/data-type.ts';
import { qualifierOf } from '../names.ts';
import type { Run } from '../run.ts';

/** A table node that stands for rows of the statement's own choosing. */
export function bindTable(
  qualifier: Name,
  fields: readonly Field[],
  open: () => Promise<TableSource>,
  run: Run,
): Readonly<{ node: Table; handle: TableHandle }> {
  const node: Table = { kind: 'table', name: qualifier };
  const handle = run.tables.deferred(undefined, qualifier.join('.'), fields, open);
  run.boundTables.set(node, { kind: 'table', qualifier, table: handle });
  return { node, handle };
}

/** The changes that one statement makes to the rows of one table. Nothing sees them until `apply`. */
export class TableEdit {
  readonly definition: TableDefinition;
  readonly segments: readonly Segment[];
  readonly #run: Run;
  readonly #replacements = new Map<Segment, Segment | undefined>();
  readonly #appended: Segment[] = [];

  constructor({ definition, segments }: Entry<TableDefinition>, run: Run) {
    if (definition.location) throw unsupportedFeature('Changing some of the rows of a table that stands for files');
    this.definition = definition;
    this.segments = segments;
    this.#run = run;
  }

  /** The table as it was. After `narrowTo`, plans over the node read only those segments. */
  bind(): Readonly<{ node: Table; narrowTo(segments: readonly Segment[]): Promise<void> }> {
    const fields = fieldsOf(this.definition);
    const { work, tables } = this.#run;
    const { node, handle } = bindTable(
      qualifierOf(this.definition),
      fields,
      () => tableOf(this.segments, fields, work),
      this.#run,
    );
    return { node, narrowTo: async (segments) => tables.rebind(handle, await tableOf(segments, fields, work)) };
  }

  replace(segments: readonly Segment[], replacement?: Segment): void {
    for (const [i, segment] of segments.entries()) this.#replacements.set(segment, i === 0 ? replacement : undefined);
  }

  removeAll(): void {
    this.replace(this.segments);
  }

  append(segment: Segment): void {
    if (segment.rows > 0) this.#appended.push(segment);
  }

  async apply(): Promise<void> {
    const { transaction, work } = this.#run;
    const key = keyOf(this.definition);
    const uncommitted = this.#put(this.#replacements, this.#appended).filter(
      (segment) => !transaction.isCommitted(key, segment),
    );
    const due = dueForCompaction(uncommitted);
    if (due.length === 0) return;
    const joined = await compact(due, fieldsOf(this.definition), work);
    this.#put(new Map(due.map((segment, i) => [segment, i === 0 ? joined : undefined])), []);
  }

  /** It starts from the latest version, since statements of one REST session can overlap. */
  #put(replacements: ReadonlyMap<Segment, Segment | undefined>, appended: readonly Segment[]): readonly Segment[] {
    const { definition } = this;
    const { transaction } = this.#run;
    const latest = transaction.get(keyOf(definition));
    const present = new Set(latest?.segments);
    if (latest?.definition !== definition || [...replacements.keys()].some((segment) => !present.has(segment))) {
      throw writeConflict(displayName(definition));
    }
    if (replacements.size + appended.length === 0) return [];
    const kept = latest.segments.map((segment) => (replacements.has(segment) ? replacements.get(segment) : segment));
    const segments = [...kept, ...appended].filter((segment): segment is Segment => !!segment?.rows);
    transaction.put({ definition, segments });
    return segments;
  }
}
