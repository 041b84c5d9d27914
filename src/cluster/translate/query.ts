// A resolved plan becomes Spark SQL, which unlike Connect's relations can say FILTER, WITHIN GROUP and WITH RECURSIVE.
// The text holds only what is generated here: values are parameters, and tables are relations that go beside it.

import { notOnCluster } from '../../errors/conditions/cluster.ts';
import { internalError } from '../../errors/conditions/general.ts';
import { extended } from '../../plan/build.ts';
import type { CallSettings, Column, Expr, Literal } from '../../plan/expr.ts';
import type {
  Aggregate,
  Assignment,
  Generate,
  Join,
  Plan,
  Range,
  Recursion,
  Shared,
  TableHandle,
  Values,
} from '../../plan/logical.ts';
import { outputOf } from '../../plan/output.ts';
import { outerColumnsOf } from '../../plan/plan-tree.ts';
import { CHUNK_ROWS } from '../../storage/vector.ts';
import { containsType, type Field, isAnsiInterval } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import type { Message } from '../connect/protocol.ts';
import { columnName, ExpressionWriter } from './expressions.ts';
import { castSql } from './types.ts';

export type InlineRows = Readonly<{ fields: readonly Field[]; rows: readonly (readonly Datum[])[] }>;

export interface SparkQuery {
  /** Its columns are the plan's, in order and of the same types, named by `positionName`. */
  readonly text: string;
  readonly parameters: readonly Message[];
  /** What the text reads, and the name that it uses for each. Their columns are named by `positionName`. */
  readonly inputs: ReadonlyMap<TableHandle | InlineRows, string>;
  readonly settings: CallSettings;
}

let lastInputId = 0;

/** Spark makes a temporary view of each input, so statements of one session must not share a name. */
export function newInputName(): string {
  return `firesteel_input_${++lastInputId}`;
}

export function positionName(position: number): string {
  return `o${position}`;
}

/** The plan must hold no call that runs only here. */
export function translate(plan: Plan, session: CallSettings): SparkQuery {
  const writer = new QueryWriter();
  const body = writer.byPosition(plan, (column) => castSql(columnName(column), column.type));
  const common = [...writer.commonTables.values()].join(', ');
  const { parameters, settings } = writer.expressions;
  return {
    text: common ? `WITH ${common} ${body}` : body,
    parameters: parameters.named,
    inputs: writer.inputs,
    settings: settings.over(session),
  };
}

/** SQL has no select list without a column. */
const NO_COLUMNS = 'TRUE AS nothing';
const MAX_INT = 2 ** 31 - 1;

const JOINS = new Map(
  Object.entries({ inner: 'INNER', left: 'LEFT', right: 'RIGHT', full: 'FULL', semi: 'LEFT SEMI', anti: 'LEFT ANTI' }),
);

function selectList(items: readonly string[]): string {
  return items.join(', ') || NO_COLUMNS;
}

function subplanName(kind: 'shared' | 'round', id: number): string {
  return `firesteel_${kind}_${String(id).replace('-', 'n')}`;
}

class QueryWriter {
  readonly expressions = new ExpressionWriter((plan) => this.#correlated(plan, () => this.byPosition(plan)));
  readonly inputs = new Map<TableHandle | InlineRows, string>();
  /** By the shared plan's id, each after those that it reads. */
  readonly commonTables = new Map<number, string>();
  /** What the subquery that is being written reads from the query around it. */
  #outer: ReadonlyMap<number, Column> = new Map();

  /** A query with exactly the plan's columns. */
  byPosition(plan: Plan, write: (column: Column) => string = columnName): string {
    const items = outputOf(plan).map((column, i) => `${write(column)} AS ${positionName(i)}`);
    return `SELECT ${selectList(items)} FROM ${this.#filtered(plan)}`;
  }

  /** A query that has each of the plan's columns once under its `columnName`, and perhaps others. */
  #query(plan: Plan): string {
    const { expressions } = this;
    switch (plan.kind) {
      case 'scan':
        return this.#read(this.#input(plan.table), plan.output, plan.fields);
      case 'values':
        return this.#values(plan);
      case 'range':
        return rangeSql(plan);
      case 'filter':
      case 'join':
        return `SELECT * FROM ${this.#filtered(plan)}`;
      case 'project':
        return `SELECT ${selectList(this.#assigned(plan.assignments))} FROM ${this.#filtered(plan.input)}`;
      case 'aggregate':
        return this.#aggregate(plan);
      case 'expand': {
        const stack = `stack(${plan.projections.length}, ${expressions.list(plan.projections.flat())})`;
        const names = plan.output.map(columnName).join(', ');
        return `SELECT ${names} FROM ${this.#table(plan.input)} LATERAL VIEW ${stack} g AS ${names}`;
      }
      case 'window':
        return `SELECT *, ${this.#assigned(plan.functions).join(', ')} FROM ${this.#filtered(plan.input)}`;
      case 'generate':
        return this.#generate(plan);
      case 'sort':
        return `SELECT * FROM ${this.#filtered(plan.input)} ORDER BY ${expressions.sortKeys(plan.keys)}${limitSql(plan.limit ?? null, 0)}`;
      case 'limit':
        return `SELECT * FROM ${this.#filtered(plan.input)}${limitSql(plan.take, plan.skip)}`;
      case 'union':
        return this.#read(`(${plan.inputs.map((input) => this.byPosition(input)).join(' UNION ALL ')})`, plan.output);
      case 'shared':
        return this.#shared(plan);
      case 'recursion':
        return this.#recursion(plan);
      case 'previousRound':
        return this.#read(subplanName('round', plan.id), plan.output);
    }
  }

  /** What follows FROM, with the WHERE clause if the plan is a filter. */
  #filtered(plan: Plan): string {
    if (plan.kind !== 'filter') return this.#joined(plan);
    return `${this.#joined(plan.input)} WHERE ${this.expressions.condition(plan.condition)}`;
  }

  #joined(plan: Plan): string {
    return plan.kind === 'join' ? this.#join(plan) : this.#table(plan);
  }

  #table(plan: Plan): string {
    return `(${this.#query(plan)})`;
  }

  #join({ type, left, right, condition, lateral }: Join): string {
    const keyword = JOINS.get(type);
    if (!keyword) throw internalError(`a ${type} join was sent to the cluster`);
    const first = this.#joined(left);
    const second = lateral ? `LATERAL ${this.#correlated(right, () => this.#table(right))}` : this.#table(right);
    return `${first} ${keyword} JOIN ${second} ON ${condition ? this.expressions.condition(condition) : 'TRUE'}`;
  }

  #correlated(plan: Plan, write: () => string): string {
    const [enclosing, outer] = [this.#outer, outerColumnsOf(plan)];
    const distant = [...outer.values()].find(({ id }) => enclosing.has(id));
    if (distant)
      throw notOnCluster(`A subquery that reads ${distant.name} from two queries above it`, 'Write it as a join');
    this.#outer = outer;
    const sql = write();
    this.#outer = enclosing;
    return sql;
  }

  #assigned(assignments: readonly Assignment[]): string[] {
    const once = new Map(assignments.map((assignment) => [assignment.column.id, assignment]));
    return [...once.values()].map(({ column, expr }) =>
      expr.kind === 'column' && expr.id === column.id
        ? columnName(column)
        : `${this.expressions.write(expr)} AS ${columnName(column)}`,
    );
  }

  /** Names the columns of a relation that has them by position. Arrow does not carry an interval's fields. */
  #read(relation: string, output: readonly Column[], positions?: readonly number[]): string {
    const items = output.map((column, i) => {
      const name = positionName(positions?.[i] ?? i);
      return `${containsType(column.type, isAnsiInterval) ? castSql(name, column.type) : name} AS ${columnName(column)}`;
    });
    return `SELECT ${selectList(items)} FROM ${relation}`;
  }

  #input(input: TableHandle | InlineRows): string {
    const name = this.inputs.get(input) ?? newInputName();
    this.inputs.set(input, name);
    return name;
  }

  #values({ rows, output }: Values): string {
    const select = (row: readonly Expr[]): string =>
      `SELECT ${selectList(row.map((expr, i) => `${this.expressions.write(expr)} AS ${columnName(output[i])}`))}`;
    if (rows.length === 0) {
      return `SELECT ${selectList(output.map((column) => `${castSql('NULL', column.type)} AS ${columnName(column)}`))} WHERE FALSE`;
    }
    if (rows.length === 1 || output.length === 0 || !rows.every((row) => row.every(({ kind }) => kind === 'literal'))) {
      return rows.map(select).join(' UNION ALL ');
    }
    const datums = rows.map((row) => row.map((expr) => (expr as Literal).value));
    return this.#read(this.#input({ fields: output, rows: datums }), output);
  }

  #aggregate({ input, keys, aggregates }: Aggregate): string {
    const computed = keys.filter(({ column, expr }) => expr.kind !== 'column' || expr.id !== column.id);
    const names = [...new Set(keys.map(({ column }) => columnName(column)))];
    const items = [...names, ...this.#assigned(aggregates)].join(', ') || 'count(1) AS nothing';
    const grouping = names.length > 0 ? ` GROUP BY ${names.join(', ')}` : '';
    return `SELECT ${items} FROM ${this.#filtered(extended(input, computed))}${grouping}`;
  }

  #generate({ input, generator, outer, generated }: Generate): string {
    const [call, names] = [this.expressions.write(generator), generated.map(columnName).join(', ')];
    // Only a generator that stands alone may read the left side of a lateral join.
    const alone = input.kind === 'values' && input.rows.length === 1 && input.output.length === 0;
    if (alone && (!outer || generator.name.endsWith('_outer'))) return `SELECT * FROM ${call} AS g(${names})`;
    return `SELECT * FROM ${this.#table(input)} LATERAL VIEW ${outer ? 'OUTER ' : ''}${call} g AS ${names}`;
  }

  #shared({ id, plan, fields, output }: Shared): string {
    const name = subplanName('shared', id);
    if (!this.commonTables.has(id)) this.commonTables.set(id, `${name} AS (${this.byPosition(plan)})`);
    return this.#read(name, output, fields);
  }

  #recursion({ id, anchor, step, output, maxLevels }: Recursion): string {
    const name = subplanName('round', id);
    const rounds = `${this.byPosition(anchor)} UNION ALL ${this.byPosition(step)}`;
    const limit = `MAX RECURSION LEVEL ${Math.min(maxLevels, MAX_INT)}`;
    return `WITH RECURSIVE ${name} ${limit} AS (${rounds}) ${this.#read(name, output)}`;
  }
}

/** A short range is one partition, as it is here, so it is one task and seeded draws over it agree. */
function rangeSql({ start, end, step, column }: Range): string {
  const partitions = (end - start) / step <= CHUNK_ROWS ? ', 1' : '';
  return `SELECT id AS ${columnName(column)} FROM range(${start}L, ${end}L, ${step}L${partitions})`;
}

function limitSql(take: number | null, skip: number): string {
  return `${take === null ? '' : ` LIMIT ${take}`}${skip > 0 ? ` OFFSET ${skip}` : ''}`;
}
