// The parts of structs, arrays and maps.
import {
  ambiguousField,
  cannotDropAllFields,
  fieldNotFound,
  invalidExtractBase,
  invalidFieldName,
} from '../../errors/conditions/names.ts';
import { ifElse, predicate } from '../../plan/calls.ts';
import { type Expr, literal } from '../../plan/expr.ts';
import type { Name } from '../../plan/unresolved/node.ts';
import { INT, STRING, type StructType, typeName } from '../../types/data-type.ts';
import type { Environment } from '../environment.ts';
import type { Term } from './scope.ts';

export type Member = Readonly<{ name: string; expr: Expr }>;

/** `base.a.b`, which is named `b`. */
export function followPath(base: Term, path: Name, env: Environment): Term {
  if (path.length === 0) return base;
  return { ...path.reduce((term, name) => extractField(term, name, env), base), name: path.at(-1) };
}

export function extractField(base: Term, name: string, env: Environment): Term {
  return extract(base, { expr: literal(name, STRING), label: () => name }, env);
}

/** `base[index]`. A name picks a field of a struct, or of each struct in an array. */
export function extract(base: Term, index: Term, env: Environment): Term {
  const { type } = base.expr;
  const name = index.expr.kind === 'literal' && typeof index.expr.value === 'string' ? index.expr.value : undefined;
  const struct = type.kind === 'array' ? type.element : type;
  if (struct.kind === 'struct' && name !== undefined) {
    const getter = type.kind === 'array' ? 'get_array_struct_field' : 'get_struct_field';
    const expr = env.binder.call(getter, [base.expr, literal(fieldIndex(struct, name, env), INT)]);
    return { expr, label: () => `${base.label()}.${name}` };
  }
  if (type.kind === 'struct') throw invalidFieldName(index.label());
  if (type.kind !== 'array' && type.kind !== 'map') throw invalidExtractBase(base.label(), typeName(type));
  const expr = env.binder.call(type.kind === 'array' ? 'get_array_item' : 'get_map_value', [base.expr, index.expr]);
  return { expr, label: () => `${base.label()}[${index.label()}]` };
}

export function fieldIndex(type: StructType, name: string, env: Environment): number {
  const names = type.fields.map((member) => member.name);
  const isNamed = (other: string): boolean => env.fold(other) === env.fold(name);
  const index = names.findIndex(isNamed);
  if (index < 0) throw fieldNotFound(name, names);
  if (names.findLastIndex(isNamed) !== index) throw ambiguousField(name);
  return index;
}

export function membersOf(struct: Expr, type: StructType, env: Environment): Member[] {
  return type.fields.map(({ name }, i) => ({
    name,
    expr: env.binder.call('get_struct_field', [struct, literal(i, INT)]),
  }));
}

export function structOf(members: readonly Member[], env: Environment): Expr {
  return env.binder.call(
    'named_struct',
    members.flatMap(({ name, expr }) => [literal(name, STRING), expr]),
  );
}

/** A struct of members that were taken from `original`. It is NULL where that is. */
export function rebuiltStruct(original: Expr, members: readonly Member[], env: Environment): Expr {
  const struct = structOf(members, env);
  return original.nullable ? ifElse(predicate('isnull', original), literal(null, struct.type), struct) : struct;
}

/** A struct with the field at `path` set to `value`, or without it if there is no value. */
export function updateField(base: Term, path: Name, value: Expr | undefined, env: Environment): Expr {
  const { type } = base.expr;
  if (type.kind !== 'struct') throw invalidExtractBase(base.label(), typeName(type));
  const [name, ...rest] = path;
  const expr = rest.length > 0 ? updateField(extractField(base, name, env), rest, value, env) : value;
  const replacement = expr ? [{ name, expr }] : [];
  const isTarget = (member: Member): boolean => env.fold(member.name) === env.fold(name);
  const before = membersOf(base.expr, type, env);
  const after = before.some(isTarget)
    ? before.flatMap((member) => (isTarget(member) ? replacement : [member]))
    : [...before, ...replacement];
  if (after.length === 0) throw cannotDropAllFields();
  return rebuiltStruct(base.expr, after, env);
}
