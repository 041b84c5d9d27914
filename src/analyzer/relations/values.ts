import { invalidInlineTable } from '../../errors/conditions/queries.ts';
import { SqlError } from '../../errors/sql-error.ts';
import { type Expr, type Literal, literal, newColumn } from '../../plan/expr.ts';
import { columnsRead, someExpr } from '../../plan/expr-tree.ts';
import { holdsScript } from '../../plan/scripts.ts';
import type { Expression } from '../../plan/unresolved/expression.ts';
import type { Values } from '../../plan/unresolved/relation.ts';
import { caster } from '../../runtime/casts/caster.ts';
import { identicalTypes } from '../../types/castability.ts';
import { commonTypeKeepingStrings } from '../../types/coercion.ts';
import { type DataType, typeName } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import type { Environment } from '../environment.ts';
import { resolveExpression } from '../expressions/expression.ts';
import { emptyScope, type Scope } from '../expressions/scope.ts';
import { type Resolved, resolvedOf } from '../resolved.ts';

/** Every cell is computed here, except one that calls JavaScript, which the main thread must not wait for. */
export function resolveValues(node: Values, env: Environment, expected?: readonly DataType[]): Resolved {
  const scope = emptyScope(env);
  const names = node.names ?? (node.rows[0] ?? []).map((_, i) => `${env.dialect.valuesPrefix}${i + 1}`);
  const rows = node.rows.map((row, index) => {
    if (row.length === names.length) return row.map((cell, i) => resolveCell(cell, scope, expected?.[i]));
    const problem = `row ${index + 1} has ${row.length} values where ${names.length} are expected.`;
    throw invalidInlineTable.variant('NUM_COLUMNS_MISMATCH', problem).at(row[0]?.position);
  });
  const output = names.map((name, i) => {
    const { typedAs } = env.dialect;
    const typed = typedAs && rows.find((row) => row[i].type.kind !== 'string' && row[i].type.kind !== 'void')?.[i].type;
    if (typed) for (const row of rows) row[i] = constantOf(typedAs(row[i], typed, scope), env);
    const types = rows.map((row) => row[i].type);
    const type = commonTypeKeepingStrings(types, env.binding.settings.ansi);
    if (!type) {
      const problem = `column ${name} mixes ${[...new Set(types.map(typeName))].join(' and ')}.`;
      throw invalidInlineTable.variant('INCOMPATIBLE_TYPES_IN_INLINE_TABLE', problem);
    }
    const convert = converterTo(type, env);
    for (const row of rows) row[i] = convert(row[i]);
    return newColumn(
      name,
      type,
      rows.some((row) => row[i].nullable),
    );
  });
  return resolvedOf({ kind: 'values', rows, output });
}

function constantOf(expr: Expr, { binder }: Environment): Literal {
  return expr.kind === 'literal' ? expr : literal(binder.constant(expr) ?? null, expr.type);
}

function resolveCell(cell: Expression, scope: Scope, expected: DataType | undefined): Expr {
  const { expr, label } = resolveExpression(cell, scope, expected);
  if (expr.kind === 'literal' || (holdsScript(expr) && readsNothing(expr))) return expr;
  let value: Datum | undefined;
  try {
    value = scope.env.binder.constant(expr);
  } catch (thrown) {
    if (!(thrown instanceof SqlError)) throw thrown;
    throw invalidInlineTable.variant('FAILED_SQL_EXPRESSION_EVALUATION', thrown.message).at(cell.position);
  }
  if (value !== undefined) return literal(value, expr.type);
  const problem = `${label()} is not a constant.`;
  throw invalidInlineTable.variant('CANNOT_EVALUATE_EXPRESSION_IN_INLINE_TABLE', problem).at(cell.position);
}

function readsNothing(expr: Expr): boolean {
  return (
    columnsRead([expr]).size === 0 &&
    !someExpr(expr, ({ kind }) => !['literal', 'column', 'call', 'lambda'].includes(kind))
  );
}

/** Makes one cast for each type that occurs, since a column may have a great many rows. */
function converterTo(type: DataType, env: Environment): (cell: Expr) => Expr {
  const casts = new Map<string, (datum: Datum) => Datum>();
  return (cell) => {
    if (identicalTypes(cell.type, type)) return cell;
    if (cell.kind !== 'literal') return env.binder.cast(cell, type);
    if (cell.value === null) return literal(null, type);
    const from = typeName(cell.type);
    const cast = casts.get(from) ?? caster(cell.type, type, env.binding.settings);
    casts.set(from, cast);
    return literal(cast(cell.value), type);
  };
}
