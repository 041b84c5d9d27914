import {
  ambiguousColumnOrField,
  invalidColumnOrFieldType,
  notNullViolation,
  nullableColumnOrField,
} from '../../errors/conditions/data-frames.ts';
import { fieldNotFound, unresolvedColumn } from '../../errors/conditions/names.ts';
import { castTo } from '../../functions/binder.ts';
import { assign, extended } from '../../plan/build.ts';
import { lambdaOver } from '../../plan/calls.ts';
import { type Expr, literal } from '../../plan/expr.ts';
import type { Assignment } from '../../plan/logical.ts';
import type { ToSchema } from '../../plan/unresolved/data-frame.ts';
import type { Name } from '../../plan/unresolved/node.ts';
import { canStoreAssign } from '../../types/castability.ts';
import { type ArrayType, type DataType, type Field, STRING, sameType, typeName } from '../../types/data-type.ts';
import type { Environment } from '../environment.ts';
import { type Member, membersOf, rebuiltStruct } from '../expressions/extraction.ts';
import { columnsOf, type NamedColumn, type Resolved } from '../resolved.ts';

/** A field that is declared NOT NULL counts as such even where its struct may be NULL. */
type Candidate = Member & Readonly<{ nullable: boolean }>;

export function resolveToSchema({ schema }: ToSchema, input: Resolved, env: Environment): Resolved {
  const own = columnsOf(input).map((column) => ({ name: column.name, expr: column, nullable: column.nullable }));
  const added: Assignment[] = [];
  const columns = matched(own, schema, [], env).map(({ name, expr }): NamedColumn => {
    const unchanged = input.columns.find(({ column }) => column === expr && column.name === name);
    if (unchanged) return unchanged;
    const assignment = assign(name, expr);
    added.push(assignment);
    return { column: assignment.column, qualifier: [] };
  });
  return { plan: extended(input.plan, added), columns, hidden: [] };
}

/** A member for each wanted field. `path` leads to the struct that has them, and is empty for a row. */
function matched(own: readonly Candidate[], wanted: readonly Field[], path: Name, env: Environment): Member[] {
  return wanted.map(({ name, type, nullable }) => {
    const [found, other] = own.filter((member) => env.fold(member.name) === env.fold(name));
    const place = [...path, name];
    if (other) throw ambiguousColumnOrField(place.join('.'));
    if (found?.nullable && !nullable) throw nullableColumnOrField(place.join('.'));
    if (found) return { name, expr: converted(found.expr, type, place, env) };
    if (nullable) return { name, expr: literal(null, withoutLength(type)) };
    const known = own.map((member) => member.name);
    throw path.length > 0 ? fieldNotFound(name, known) : unresolvedColumn.variant('WITH_SUGGESTION', name, known);
  });
}

function converted(value: Expr, wanted: DataType, path: Name, env: Environment): Expr {
  const { type } = value;
  const each = (array: Expr, to: DataType, part: string, containsNull: boolean): Expr => {
    const { element } = array.type as ArrayType;
    const convert = lambdaOver(element, (item) => converted(item, to, [...path, part], env), containsNull);
    return env.binder.call('transform', [array, convert]);
  };
  if (type.kind === 'struct' && wanted.kind === 'struct') {
    const own = membersOf(value, type, env).map((member, i) => ({ ...member, nullable: type.fields[i].nullable }));
    return rebuiltStruct(value, matched(own, wanted.fields, path, env), env);
  }
  if (type.kind === 'array' && wanted.kind === 'array') {
    if (type.containsNull && !wanted.containsNull) throw notNullViolation.variant('ARRAY_ELEMENT', path.join('.'));
    return each(value, wanted.element, 'element', type.containsNull);
  }
  if (type.kind === 'map' && wanted.kind === 'map') {
    if (type.valueContainsNull && !wanted.valueContainsNull)
      throw notNullViolation.variant('MAP_VALUE', path.join('.'));
    return env.binder.call('map_from_arrays', [
      each(env.binder.call('map_keys', [value]), wanted.key, 'key', false),
      each(env.binder.call('map_values', [value]), wanted.value, 'value', type.valueContainsNull),
    ]);
  }
  const target = withoutLength(wanted);
  if (sameType(type, target)) return value;
  if (!canStoreAssign(type, target)) throw invalidColumnOrFieldType(path.join('.'), typeName(type), typeName(target));
  return castTo(value, target, { ...env.binding.settings, ansi: true });
}

function withoutLength(type: DataType): DataType {
  return type.kind === 'string' ? STRING : type;
}
