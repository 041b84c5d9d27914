import { tableOf } from '../../catalog/segment.ts';
import { extended } from '../../plan/build.ts';
import { TRUE as RESOLVED_TRUE } from '../../plan/calls.ts';
import { newColumn } from '../../plan/expr.ts';
import type { Plan } from '../../plan/logical.ts';
import { outputOf } from '../../plan/output.ts';
import type { Expression } from '../../plan/unresolved/expression.ts';
import type { Relation } from '../../plan/unresolved/relation.ts';
import type { ColumnAssignment, Merge, MergeClause } from '../../plan/unresolved/statement.ts';
import { operator } from '../../sql/expressions/nodes.ts';
import { BOOLEAN } from '../../types/data-type.ts';
import type { Run } from '../run.ts';
import { queueFor, writableTable } from './objects.ts';
import { type Prepared, write } from './prepared.ts';
import { aliased, type Clause, prepareRewrite, type Rewrite, rowsAfter } from './rewrite.ts';
import { writtenRows } from './store-assignment.ts';
import { bindTable, TableEdit } from './table-edit.ts';

/** A column that the source's rows gain, which an outer join leaves NULL where there is no match. */
const MATCHED = '__matched_row';

const KEEP_COLUMNS = new Set<Relation['kind']>([
  'filter',
  'dropNa',
  'deduplicate',
  'sort',
  'limit',
  'hint',
  'repartition',
]);

export async function merge(statement: Merge, run: Run): Promise<Prepared> {
  await queueFor(statement.table, run);
  const edit = new TableEdit(writableTable(statement.table, run), run);
  const { columns, name } = edit.definition;
  const { source, sourceName, plan } = await boundSource(statement.source, run);
  const everyColumn = columns.map(
    (column): ColumnAssignment => ({
      column: [column.name],
      value: { kind: 'attribute', name: [sourceName, column.name] },
    }),
  );
  const toClause = ({ action, condition, assignments = everyColumn }: MergeClause): Clause =>
    action === 'delete' ? { condition } : { condition, assignments };

  const rewrite = await rewriteOfExisting(statement, source, toClause, edit, run);
  const inserts = statement.clauses.filter(({ when }) => when === 'notMatched').map(toClause);
  const target = aliased(edit.bind().node, statement.alias);
  const unmatched: Relation = { kind: 'join', type: 'anti', left: source, right: target, condition: statement.on };
  const shape = { columns, qualifier: statement.alias ?? name, keepsOld: false };
  const newRows = inserts.length > 0 ? (await rowsAfter(unmatched, inserts, shape, run)).plan : undefined;

  return write('MERGE', rewrite?.plan ?? newRows ?? plan, async () => {
    const changed = (await rewrite?.run()) ?? 0;
    const added = newRows && (await writtenRows(await run.optimize(newRows), columns, run));
    if (added) edit.append(added);
    await edit.apply();
    return changed + (added?.rows ?? 0);
  });
}

/** The source is read once, into memory, so that every pass over it sees the same rows. */
async function boundSource(
  written: Relation,
  run: Run,
): Promise<Readonly<{ source: Relation; sourceName: string; plan: Plan }>> {
  const input = (await run.analyze(written)).plan;
  const marker = { column: newColumn(MATCHED, BOOLEAN, false), expr: RESOLVED_TRUE };
  const plan = extended(input, [marker]);
  const fields = outputOf(plan).map(({ name, type, nullable }) => ({ name, type, nullable }));
  const alike = withSameColumns(written);
  const named = alike[alike.length - 1];
  const qualifier = named.kind === 'subqueryAlias' ? [named.alias] : named.kind === 'table' ? named.name : ['source'];
  // The source's own tables were bound before it, so they are open by the time that it is.
  const open = async (): ReturnType<typeof tableOf> =>
    tableOf([await run.materialize(run.optimizeLoaded(plan), fields)], fields, run.work);
  // So that `df.col('a')` in a clause finds the stored column.
  const source = alike.reduce<Relation>(
    (stored, { planId }) => (planId === undefined ? stored : { kind: 'pipeBoundary', input: stored, planId }),
    bindTable(qualifier, fields, open, run).node,
  );
  return { source, sourceName: qualifier.at(-1) ?? '', plan };
}

/** The relation, and those beneath it of which it only picks or orders rows. */
function withSameColumns(relation: Relation): Relation[] {
  const keepsColumns = 'input' in relation && KEEP_COLUMNS.has(relation.kind);
  return [relation, ...(keepsColumns ? withSameColumns(relation.input) : [])];
}

async function rewriteOfExisting(
  { clauses: all, on, alias }: Merge,
  source: Relation,
  toClause: (clause: MergeClause) => Clause,
  edit: TableEdit,
  run: Run,
): Promise<Rewrite | undefined> {
  const written = all.filter(({ when }) => when !== 'notMatched');
  if (written.length === 0) return undefined;
  // Where no clause reads the source's columns, a row may have any number of matches.
  const joins = written.some(({ when, action, condition }) => when === 'matched' && (action !== 'delete' || condition));
  const hasMatch: Expression = joins
    ? operator('isnotnull', [{ kind: 'attribute', name: [MATCHED] }])
    : { kind: 'subquery', test: 'exists', query: { kind: 'filter', input: source, condition: on } };
  const clauses = written.map((clause): Clause => {
    const applies = clause.when === 'matched' ? hasMatch : operator('not', [hasMatch]);
    return {
      ...toClause(clause),
      condition: clause.condition ? operator('and', [applies, clause.condition]) : applies,
    };
  });
  const widen = (left: Relation): Relation =>
    joins ? { kind: 'join', type: 'left', left, right: source, condition: on } : left;
  return prepareRewrite(edit, alias, widen, clauses, run);
}
