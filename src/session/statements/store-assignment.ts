// How a value becomes that of a table's column.

import { fieldsOf } from '../../catalog/definitions.ts';
import type { Segment } from '../../catalog/segment.ts';
import { castOverflow, numericValueOutOfRange } from '../../errors/conditions/calls.ts';
import {
  incompatibleData,
  invalidDefault,
  nullInRequiredColumn,
  overflowOnWrite,
} from '../../errors/conditions/catalog.ts';
import { SqlError } from '../../errors/sql-error.ts';
import { castTo, createBinder } from '../../functions/binder.ts';
import { checkedForColumn, needsCheck } from '../../functions/core/store.ts';
import { roundedToWhole } from '../../functions/postgres/conversion.ts';
import { type Expr, newColumn } from '../../plan/expr.ts';
import type { Plan } from '../../plan/logical.ts';
import type { ColumnDefinition } from '../../plan/unresolved/definition.ts';
import type { Expression } from '../../plan/unresolved/expression.ts';
import { sqlLiteral } from '../../runtime/text/literal-text.ts';
import { parseDataType, parseExpression } from '../../sql/parser.ts';
import type { Chunk } from '../../storage/vector.ts';
import { canStoreAssign } from '../../types/castability.ts';
import { type DataType, type Field, isIntegral, isNumeric, STRING, typeName, VOID } from '../../types/data-type.ts';
import type { Run } from '../run.ts';
import { withoutPositions } from '../stored-sql.ts';

/** The type without declared lengths, and with NULL allowed at every depth. */
export function relaxed(type: DataType): DataType {
  switch (type.kind) {
    case 'string':
      return STRING;
    case 'array':
      return { ...type, element: relaxed(type.element), containsNull: true };
    case 'map':
      return { ...type, key: relaxed(type.key), value: relaxed(type.value), valueContainsNull: true };
    case 'struct':
      return { ...type, fields: relaxedFields(type.fields) };
    default:
      return type;
  }
}

export function relaxedFields(fields: readonly Field[]): Field[] {
  return fields.map(({ name, type }) => ({ name, type: relaxed(type), nullable: true }));
}

/** Casts that can lose more than digits are refused, and those that remain fail instead of giving NULL. */
export function assigned(value: Expr, column: ColumnDefinition, run: Run): Expr {
  const { settings } = run.session;
  const ansi = settings.get('spark.sql.storeAssignmentPolicy') === 'ANSI';
  if (ansi && !canStoreAssign(value.type, column.type)) {
    const problem = `${typeName(value.type)} does not become ${typeName(column.type)} without an explicit CAST`;
    throw incompatibleData.variant('CANNOT_SAFELY_CAST', column.name, problem);
  }
  const callSettings = { ansi, timeZone: settings.timeZone };
  const rounds = settings.dialect === 'postgres' && isIntegral(column.type) && isNumeric(value.type);
  const source = rounds
    ? roundedToWhole(value, createBinder({ ...run.resolver, settings: callSettings, parseType: parseDataType }))
    : value;
  const cast = castTo(source, relaxed(column.type), callSettings);
  return needsCheck(column.type) ? checkedForColumn(cast, column, callSettings) : cast;
}

/** A plan with one value for each of the table's columns. */
export function asTableRows(input: Plan, values: readonly Expr[], columns: readonly ColumnDefinition[]): Plan {
  const assignments = values.map((expr, i) => ({ column: newColumn(columns[i].name, expr.type, expr.nullable), expr }));
  return { kind: 'project', input, assignments };
}

function defaultExpression({ default: text }: ColumnDefinition): Expression {
  return text === undefined ? { kind: 'literal', type: VOID, text: null } : withoutPositions(parseExpression(text));
}

export function defaultValue(column: ColumnDefinition, run: Run): Expr {
  return assigned(run.constant(defaultExpression(column)), column, run);
}

/** The column, with its default checked and in the form in which it is kept. */
export function withCheckedDefault(column: ColumnDefinition, run: Run): ColumnDefinition {
  if (column.default === undefined) return column;
  try {
    const kept = { ...column, default: portableDefault(column, column.default, run) };
    run.resolver.evaluate(defaultValue(kept, run));
    return kept;
  } catch (error) {
    throw error instanceof SqlError ? invalidDefault(column.name, error.message) : error;
  }
}

/** The text if it means the same in the Spark dialect, in which all defaults are read, and otherwise its value. */
function portableDefault(column: ColumnDefinition, text: string, run: Run): string {
  const { settings } = run.session;
  const written = withoutPositions(typedFor(parseExpression(text, run.syntax), column, run));
  if (
    JSON.stringify(written) === JSON.stringify(withoutPositions(parseExpression(text))) &&
    settings.dialect === 'spark'
  )
    return text;
  if (written.kind === 'attribute' || (written.kind === 'call' && written.args.length === 0)) return text;
  const { value, type } = run.constant(written);
  return sqlLiteral(value, type, settings.timeZone);
}

/** Gives a value that has no type of its own the column's: DEFAULT, an untyped parameter, or PostgreSQL's string. */
export function typedFor(value: Expression, column: ColumnDefinition, run: Run): Expression {
  const cast = (inner: Expression): Expression => ({
    kind: 'cast',
    value: inner,
    type: relaxed(column.type),
    position: value.position,
  });
  if (value.kind === 'attribute' && value.name.length === 1 && value.name[0].toLowerCase() === 'default') {
    return cast(defaultExpression(column));
  }
  const isText = value.kind === 'literal' && value.type.kind === 'string';
  const given = value.kind === 'parameter' ? run.parameter(value.name ?? value.index) : undefined;
  return (given && 'text' in given) || (isText && run.session.settings.dialect === 'postgres') ? cast(value) : value;
}

/** Runs a write's plan. NOT NULL is checked from the counts that each chunk has anyway. */
export async function writtenRows(optimized: Plan, columns: readonly ColumnDefinition[], run: Run): Promise<Segment> {
  const segment = await run.materialize(optimized, fieldsOf({ columns })).catch(explainOverflow);
  checkRequired((await segment.data(columns, run.work)).chunks, columns);
  return segment;
}

export function checkRequired(chunks: readonly Chunk[], columns: readonly ColumnDefinition[]): void {
  for (const [i, { name, nullable }] of columns.entries()) {
    if (!nullable && chunks.some((chunk) => chunk.columns[i].nullCount > 0)) throw nullInRequiredColumn(name);
  }
}

export function explainOverflow(error: unknown): never {
  if (!castOverflow.matches(error) && !numericValueOutOfRange.matches(error)) throw error;
  throw overflowOnWrite(error.message.replace(/(?<=\.) .*/s, ''));
}
