import type { ColumnAssignment, MergeClause } from '../../src/plan/unresolved/statement.ts';
import { type ActionOptions, entriesOf } from '../arguments.ts';
import type { Column } from '../column.ts';
import { illegalArgument } from '../errors.ts';
import { requireColumn, toCondition } from '../expressions.ts';
import type { DataFrame } from '../frame/data-frame.ts';
import { parseName } from '../names.ts';

/** New values, by the name of the table's column. */
type Assignments = Readonly<Record<string, Column>> | ReadonlyMap<string, Column>;

export interface WhenMatched {
  /** Takes every column from the source, by name. */
  updateAll(): MergeIntoWriter;
  update(assignments: Assignments): MergeIntoWriter;
  delete(): MergeIntoWriter;
}

export interface WhenNotMatched {
  insertAll(): MergeIntoWriter;
  insert(assignments: Assignments): MergeIntoWriter;
}

/** `df.mergeInto`. For each row, the first clause that fits is the one that acts. */
export class MergeIntoWriter {
  readonly #source: DataFrame;
  readonly #table: string;
  readonly #on: Column | string;
  readonly #clauses: MergeClause[] = [];

  constructor(source: DataFrame, table: string, on: Column | string) {
    this.#source = source;
    this.#table = table;
    this.#on = on;
  }

  whenMatched(condition?: Column | string): WhenMatched {
    const add = this.#clause('matched', condition);
    return {
      updateAll: () => add('update'),
      update: (values) => add('update', assignmentsOf(values)),
      delete: () => add('delete'),
    };
  }

  whenNotMatched(condition?: Column | string): WhenNotMatched {
    const add = this.#clause('notMatched', condition);
    return { insertAll: () => add('insert'), insert: (values) => add('insert', assignmentsOf(values)) };
  }

  /** For the table's rows that no row of the source matches. */
  whenNotMatchedBySource(condition?: Column | string): Omit<WhenMatched, 'updateAll'> {
    const add = this.#clause('notMatchedBySource', condition);
    return { update: (values) => add('update', assignmentsOf(values)), delete: () => add('delete') };
  }

  async merge(options?: ActionOptions): Promise<void> {
    const { plan: source, sparkSession } = this.#source;
    const clauses = [...this.#clauses];
    if (clauses.length === 0) throw illegalArgument('A merge needs at least one clause.', 'NO_MERGE_ACTION_SPECIFIED');
    const command = {
      kind: 'merge',
      table: parseName(this.#table),
      source,
      on: toCondition(this.#on),
      clauses,
    } as const;
    await sparkSession.connection.json({ command }, options);
  }

  #clause(
    when: MergeClause['when'],
    given: Column | string | undefined,
  ): (action: MergeClause['action'], assignments?: readonly ColumnAssignment[]) => this {
    const condition = given === undefined ? undefined : toCondition(given);
    return (action, assignments) => {
      this.#clauses.push({ when, condition, action, assignments });
      return this;
    };
  }
}

function assignmentsOf(values: Assignments): ColumnAssignment[] {
  const entries = entriesOf(values ?? {});
  if (entries.length === 0) throw illegalArgument('Give a value for at least one column.', 'CANNOT_BE_EMPTY');
  return entries.map(([name, value]) => ({
    column: parseName(name),
    value: requireColumn(value, `The value of ${name}`),
  }));
}
