import { duplicateColumn, fieldNotFound, unresolvedAmongFields } from '../../errors/conditions/names.ts';
import { assign, extended } from '../../plan/build.ts';
import { lambdaOver } from '../../plan/calls.ts';
import { type Expr, literal } from '../../plan/expr.ts';
import type { Assignment } from '../../plan/logical.ts';
import { arrayType, type DataType, type Field, sameType, structType } from '../../types/data-type.ts';
import type { Environment } from '../environment.ts';
import { columnsNamed } from '../expressions/columns.ts';
import { membersOf, rebuiltStruct } from '../expressions/extraction.ts';
import { columnsOf, type NamedColumn, type Resolved } from '../resolved.ts';

/** Orders both sides' columns by name, and the fields of their structs: the left's, then those that only the right has. */
export function alignByName(left: Resolved, right: Resolved, allowMissing: boolean, env: Environment): Resolved[] {
  const wanted = mergedFields(columnsOf(left), columnsOf(right), env);

  return [left, right].map((side) => {
    const added: Assignment[] = [];
    const columns = wanted.map(({ name, type }): NamedColumn => {
      const [found, other] = columnsNamed(name, side.columns, env);
      if (other) throw duplicateColumn(name);
      if (!found && !allowMissing) throw unresolvedAmongFields(name);
      const value = found ? arranged(found.column, type, allowMissing, env) : literal(null, type);
      if (value === found?.column) return found;
      const assignment = assign(name, value);
      added.push(assignment);
      return { column: assignment.column, qualifier: [] };
    });
    return { plan: extended(side.plan, added), columns, hidden: [] };
  });
}

function mergedFields(left: readonly Field[], right: readonly Field[], env: Environment): Field[] {
  const onlyRight = new Map(right.map((field) => [env.fold(field.name), field]));
  const shared = left.map((field) => {
    const other = onlyRight.get(env.fold(field.name));
    onlyRight.delete(env.fold(field.name));
    return other ? { ...field, type: mergedType(field.type, other.type, env) } : field;
  });
  return [...shared, ...onlyRight.values()];
}

/** It settles only the names and order of fields. The union finds the types in which their values meet. */
function mergedType(left: DataType, right: DataType, env: Environment): DataType {
  if (left.kind === 'array' && right.kind === 'array') return arrayType(mergedType(left.element, right.element, env));
  if (left.kind !== 'struct' || right.kind !== 'struct') return left;
  return structType(mergedFields(left.fields, right.fields, env));
}

/** The value with the fields of `wanted`, in that order. */
function arranged(value: Expr, wanted: DataType, allowMissing: boolean, env: Environment): Expr {
  const { type } = value;
  if (sameType(type, wanted)) return value;
  if (type.kind === 'array' && wanted.kind === 'array') {
    const each = lambdaOver(type.element, (element) => arranged(element, wanted.element, allowMissing, env));
    return each.body === each.parameters[0] ? value : env.binder.call('transform', [value, each]);
  }
  if (type.kind !== 'struct' || wanted.kind !== 'struct') return value;

  const own = membersOf(value, type, env);
  const members = wanted.fields.map(({ name, type: fieldType }) => {
    const found = own.find((member) => env.fold(member.name) === env.fold(name));
    if (found) return { name, expr: arranged(found.expr, fieldType, allowMissing, env) };
    if (allowMissing) return { name, expr: literal(null, fieldType) };
    const known = own.map((member) => member.name);
    throw fieldNotFound(name, known);
  });
  return rebuiltStruct(value, members, env);
}
