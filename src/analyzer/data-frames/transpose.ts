import {
  invalidTransposeIndex,
  noCommonTransposeType,
  tooManyTransposedRows,
} from '../../errors/conditions/data-frames.ts';
import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { assign, filtered } from '../../plan/build.ts';
import { predicate } from '../../plan/calls.ts';
import { ascending, type Column, literal, newColumn } from '../../plan/expr.ts';
import type { Plan } from '../../plan/logical.ts';
import type { Transpose } from '../../plan/unresolved/data-frame.ts';
import { isAtomic } from '../../types/castability.ts';
import { tightestType } from '../../types/coercion.ts';
import { type DataType, STRING, typeName } from '../../types/data-type.ts';
import type { Environment } from '../environment.ts';
import { resolveExpression } from '../expressions/expression.ts';
import { scopeOf } from '../expressions/scope.ts';
import { columnsOf, type Resolved, resolvedOf } from '../resolved.ts';

const MAX_ROWS = 500;

/** The rows name the result's columns, so they are read while it is analyzed. */
export function resolveTranspose(node: Transpose, input: Resolved, env: Environment): Resolved {
  const { binder, context } = env;
  if (!context.rowsOf) throw unsupportedFeature('A transpose in this place');
  if (input.columns.length === 0) return resolvedOf({ kind: 'values', rows: [], output: [] });
  const index = indexColumn(node, input, env);
  const others = columnsOf(input).filter(({ id }) => id !== index.id);
  const type = commonTypeOf(others, env);
  const most = Number(context.settings.get('spark.sql.transposeMaxValues')) || MAX_ROWS;

  const indexed = filtered(input.plan, [predicate('isnotnull', index)]);
  const sorted: Plan = { kind: 'sort', input: indexed, keys: [ascending(index)] };
  const assignments = [
    assign('name', binder.cast(index, STRING)),
    ...others.map((column) => assign(column.name, binder.cast(column, type))),
  ];
  const first: Plan = { kind: 'limit', input: sorted, skip: 0, take: most + 1 };
  const rows = context.rowsOf({ kind: 'project', input: first, assignments }, node);
  if (rows.length > most) throw tooManyTransposedRows(most);
  return resolvedOf({
    kind: 'values',
    rows: others.map(({ name }, i) => [literal(name, STRING), ...rows.map((row) => literal(row[i + 1], type))]),
    output: [newColumn('key', STRING, false), ...rows.map(([name]) => newColumn(name as string, type, true))],
  });
}

function indexColumn({ index }: Transpose, input: Resolved, env: Environment): Column {
  const expr = index ? resolveExpression(index, scopeOf(input, env)).expr : input.columns[0].column;
  if (expr.kind !== 'column') throw invalidTransposeIndex('a computed value');
  if (!isAtomic(expr.type)) throw invalidTransposeIndex(`of the type ${typeName(expr.type)}`);
  return expr;
}

function commonTypeOf(columns: readonly Column[], env: Environment): DataType {
  if (columns.length === 0) return STRING;
  return columns
    .map(({ type }) => type)
    .reduce((common, type) => {
      const next = tightestType(common, type, env.binding.settings.ansi);
      if (!next) throw noCommonTransposeType(typeName(common), typeName(type));
      return next;
    });
}
