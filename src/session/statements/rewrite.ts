// UPDATE, DELETE and MERGE are one scheme: each row takes the first clause whose condition holds for it, and only the
// segments in which some row does are written again.

import { rowsIn } from '../../catalog/segment.ts';
import { duplicateAssignment, mergeCardinality } from '../../errors/conditions/catalog.ts';
import { createBinder } from '../../functions/binder.ts';
import { readsRowPosition } from '../../functions/registry.ts';
import { assign } from '../../plan/build.ts';
import { ifElse, predicate } from '../../plan/calls.ts';
import { type AggregateCall, type Expr, literal } from '../../plan/expr.ts';
import type { Assignment, Plan } from '../../plan/logical.ts';
import { outputOf } from '../../plan/output.ts';
import { expressionsOf, holdsNode } from '../../plan/plan-tree.ts';
import type { ColumnDefinition } from '../../plan/unresolved/definition.ts';
import type { Expression } from '../../plan/unresolved/expression.ts';
import type { Name } from '../../plan/unresolved/node.ts';
import type { Relation } from '../../plan/unresolved/relation.ts';
import type { ColumnAssignment, Delete, Update } from '../../plan/unresolved/statement.ts';
import { literal as constant, operator } from '../../sql/expressions/nodes.ts';
import { parseDataType } from '../../sql/parser.ts';
import { BOOLEAN, INT } from '../../types/data-type.ts';
import { positionFinder } from '../../types/field-names.ts';
import type { Run } from '../run.ts';
import { columnPositions } from './columns.ts';
import { queueFor, writableTable } from './objects.ts';
import { type Prepared, write } from './prepared.ts';
import { assigned, asTableRows, defaultValue, typedFor, writtenRows } from './store-assignment.ts';
import { TableEdit } from './table-edit.ts';

/** Without `assignments`, the clause deletes the row. */
export type Clause = Readonly<{ condition?: Expression; assignments?: readonly ColumnAssignment[] }>;

/** `run` records its changes in the edit, and gives the number of rows that took a clause. */
export type Rewrite = Readonly<{ plan?: Plan; run(): Promise<number> }>;

const TRUE = constant(BOOLEAN, 'true');

const CHOICE = '__chosen_clause';
const CHOSEN: Expression = { kind: 'attribute', name: [CHOICE] };

export async function updateOrDelete(statement: Update | Delete, run: Run): Promise<Prepared> {
  await queueFor(statement.table, run);
  const edit = new TableEdit(writableTable(statement.table, run), run);
  const { condition, alias } = statement;
  const rewrite =
    statement.kind === 'delete'
      ? await prepareDeletion(edit, condition, alias, run)
      : await prepareRewrite(edit, alias, (target) => target, [{ condition, assignments: statement.assignments }], run);
  return write(statement.kind.toUpperCase(), rewrite.plan, async () => {
    const rows = await rewrite.run();
    await edit.apply();
    return rows;
  });
}

export async function prepareDeletion(
  edit: TableEdit,
  condition: Expression | undefined,
  alias: string | undefined,
  run: Run,
): Promise<Rewrite> {
  if (condition) return prepareRewrite(edit, alias, (target) => target, [{ condition }], run);
  return {
    async run() {
      edit.removeAll();
      return rowsIn(edit.segments);
    },
  };
}

export function aliased(input: Relation, alias: string | undefined): Relation {
  return alias === undefined ? input : { kind: 'subqueryAlias', input, alias };
}

/** `widen` may join other columns to the table's. It must keep every row, and repeating one is an error. */
export async function prepareRewrite(
  edit: TableEdit,
  alias: string | undefined,
  widen: (target: Relation) => Relation,
  clauses: readonly Clause[],
  run: Run,
): Promise<Rewrite> {
  const { columns, name } = edit.definition;
  const target = edit.bind();
  const input = widen(aliased(target.node, alias));
  const { plan, choices } = await rowsAfter(input, clauses, { columns, qualifier: alias ?? name, keepsOld: true }, run);
  const tally = tallyOf(choices, run);
  // Taken one at a time, each segment would draw the same random numbers.
  const inOnePass = holdsNode(plan, (node) => expressionsOf(node).some(readsRowPosition));
  const passes = inOnePass ? [edit.segments] : edit.segments.map((segment) => [segment]);
  return {
    plan,
    async run() {
      const [rewriting, counting] = [await run.optimize(plan), await run.optimize(tally)];
      let changed = 0;
      for (const segments of passes) {
        await target.narrowTo(segments);
        const [rows, chosen] = (await run.rows(counting, outputOf(tally)))[0].map(Number);
        if (rows > rowsIn(segments)) throw mergeCardinality();
        if (chosen > 0) edit.replace(segments, await writtenRows(rewriting, columns, run));
        changed += chosen;
      }
      return changed;
    },
  };
}

/** Counts all the rows, and those that take a clause. It shares their analysis, and so the seeds of their calls. */
function tallyOf(choices: Plan, { resolver }: Run): Plan {
  const binder = createBinder({ ...resolver, parseType: parseDataType });
  const count = (arg: Expr): Assignment<AggregateCall> => assign('count', binder.call('count', [arg]) as AggregateCall);
  return {
    kind: 'aggregate',
    input: choices,
    keys: [],
    aggregates: [literal(1, INT), outputOf(choices)[0]].map(count),
  };
}

/** Adds the number of the clause that each row takes, or NULL. */
function withChoice(input: Relation, clauses: readonly Clause[]): Relation {
  const choice = operator(
    'when',
    clauses.flatMap(({ condition = TRUE }, i) => [condition, constant(INT, String(i))]),
  );
  return { kind: 'project', input, expressions: [{ kind: 'star' }, { kind: 'alias', value: choice, names: [CHOICE] }] };
}

/** With `keepsOld`, the input starts with the table's columns. Without it, the rows are new and start as defaults. */
type Shape = Readonly<{ columns: readonly ColumnDefinition[]; qualifier: string; keepsOld: boolean }>;

/** `plan` has the table's rows once each has had its clause applied. It reads `choices`, which starts with the clause. */
export async function rowsAfter(
  input: Relation,
  clauses: readonly Clause[],
  shape: Shape,
  run: Run,
): Promise<Readonly<{ plan: Plan; choices: Plan }>> {
  const { columns, keepsOld } = shape;
  const changes = clauses.flatMap(({ assignments = [] }, clause) =>
    [...valuesByColumn(assignments, shape, run)].map(([position, value]) => ({ clause, position, value })),
  );
  // What a WHERE clause refuses, such as a window function, would see one segment at a time here.
  const tests = [
    ...clauses.map(({ condition = TRUE }) => condition),
    ...changes.map(({ value }) => operator('isnull', [value])),
  ];
  await run.analyze({ kind: 'filter', input, condition: tests.length > 1 ? operator('and', tests) : tests[0] });
  // A value is computed only for the rows that take its clause, since it may fail for the others.
  const guarded = changes.map(({ clause, value }) =>
    operator('when', [operator('=', [CHOSEN, constant(INT, String(clause))]), value]),
  );
  const { plan: choices } = await run.analyze({
    kind: 'project',
    input: withChoice(input, clauses),
    expressions: [CHOSEN, ...guarded, { kind: 'star' }],
  });

  const [choice, ...output] = outputOf(choices);
  const takes = (clause: number): Expr => predicate('<=>', choice, literal(clause, INT));
  const values = columns.map((column, i): Expr => (keepsOld ? output[changes.length + i] : defaultValue(column, run)));
  for (const [i, { clause, position }] of changes.entries()) {
    values[position] = ifElse(takes(clause), assigned(output[i], columns[position], run), values[position]);
  }
  const dropped = clauses.flatMap(({ assignments }, clause) => (assignments ? [] : [takes(clause)]));
  if (!keepsOld) dropped.push(predicate('isnull', choice));
  const kept = dropped.reduce(
    (rows: Plan, test): Plan => ({ kind: 'filter', input: rows, condition: predicate('not', test) }),
    choices,
  );
  return { plan: asTableRows(kept, values, columns), choices };
}

/** The new value of each column that is assigned to, by position. Assignments to fields make one value together. */
function valuesByColumn(assignments: readonly ColumnAssignment[], shape: Shape, run: Run): Map<number, Expression> {
  const { columns, qualifier } = shape;
  const find = positionFinder(columns);
  const values = new Map<number, Expression>();
  const paths = new Map<number, Name[]>();
  for (const { column: written, value } of assignments) {
    const qualified =
      written.length > 1 && written[0].toLowerCase() === qualifier.toLowerCase() && find(written[1]) >= 0;
    const [name, ...path] = qualified ? written.slice(1) : written;
    const position = find(name) >= 0 ? find(name) : columnPositions(columns, [name])[0];
    const earlier = paths.get(position) ?? [];
    if (earlier.some((other) => overlap(other, path))) throw duplicateAssignment(written.join('.'));
    paths.set(position, [...earlier, path]);
    const base = values.get(position) ?? { kind: 'attribute', name: [qualifier, name] };
    values.set(
      position,
      path.length > 0 ? { kind: 'updateField', base, path, value } : typedFor(value, columns[position], run),
    );
  }
  return values;
}

function overlap(a: Name, b: Name): boolean {
  return a.every((part, i) => i >= b.length || part.toLowerCase() === b[i].toLowerCase());
}
