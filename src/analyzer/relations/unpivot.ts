import {
  unpivotNeedsColumns,
  unpivotNeedsValues,
  unpivotSizeMismatch,
  unpivotTypeMismatch,
} from '../../errors/conditions/queries.ts';
import { anyOf, predicate } from '../../plan/calls.ts';
import { type Column, literal, newColumn } from '../../plan/expr.ts';
import type { Plan } from '../../plan/logical.ts';
import type { Expression } from '../../plan/unresolved/expression.ts';
import type { Unpivot } from '../../plan/unresolved/relation.ts';
import { commonTypeKeepingStrings } from '../../types/coercion.ts';
import { STRING, typeName } from '../../types/data-type.ts';
import type { Environment } from '../environment.ts';
import { resolveList } from '../expressions/expression.ts';
import { requireRowWise } from '../expressions/placement.ts';
import { exprsOf, outputName, scopeOf, type Term } from '../expressions/scope.ts';
import { qualify, type Resolved } from '../resolved.ts';
import { unusedColumns } from './pivot.ts';

/** The columns that become one row, and what the row is called. */
type Group = Readonly<{ terms: readonly Term[]; alias?: string }>;

export function resolveUnpivot(node: Unpivot, input: Resolved, env: Environment): Resolved {
  const resolve = (nodes: readonly Expression[]): Term[] =>
    resolveList(nodes, scopeOf(input, env)).map((term) => ({ ...term, expr: requireRowWise(term.expr, 'UNPIVOT') }));
  const writtenIds = node.ids && resolve(node.ids);
  const groups: readonly Group[] =
    node.groups?.map(({ columns, alias }) => ({ terms: resolve(columns), alias })) ??
    unusedColumns(input, exprsOf(writtenIds ?? [])).map((term) => ({ terms: [term] }));
  if (groups.length === 0) throw unpivotNeedsValues();
  const width = node.valueColumns.length;
  if (groups.some(({ terms }) => terms.length !== width)) throw unpivotSizeMismatch(width);
  const computed = groups.flatMap(({ terms }) => terms).find(({ expr }) => expr.kind !== 'column');
  if (computed && !writtenIds) throw unpivotNeedsColumns(computed.label());
  const ids =
    writtenIds ??
    unusedColumns(
      input,
      groups.flatMap(({ terms }) => exprsOf(terms)),
    );

  const values = node.valueColumns.map((name, i) =>
    valueColumn(
      name,
      groups.map(({ terms }) => terms[i]),
      env,
    ),
  );
  const projections = groups.map(({ terms, alias }) => [
    ...exprsOf(ids),
    literal(alias ?? terms.map(outputName).join('_'), STRING),
    ...terms.map(({ expr }, i) => env.binder.cast(expr, values[i].type)),
  ]);
  const kept = ids.map((id) => ({
    column: newColumn(outputName(id), id.expr.type, id.expr.nullable),
    qualifier: id.qualifier ?? [],
  }));
  const columns = [...kept, ...qualify([newColumn(node.nameColumn, STRING, false), ...values])];
  const rows: Plan = { kind: 'expand', input: input.plan, projections, output: columns.map(({ column }) => column) };
  const condition = anyOf(values.map((value) => predicate('isnotnull', value)));
  return { plan: node.includeNulls ? rows : { kind: 'filter', input: rows, condition }, columns, hidden: [] };
}

function valueColumn(name: string, sources: readonly Term[], env: Environment): Column {
  const types = sources.map(({ expr }) => expr.type);
  const type = commonTypeKeepingStrings(types, env.binding.settings.ansi);
  if (!type) throw unpivotTypeMismatch([...new Set(types.map(typeName))].join(', '));
  return newColumn(
    name,
    type,
    sources.some(({ expr }) => expr.nullable),
  );
}
