import { datatypeMismatch } from '../../errors/conditions/calls.ts';
import type { Expr } from '../../plan/expr.ts';
import { tightestType, widerTypeKeepingStrings } from '../../types/coercion.ts';
import {
  type ArrayType,
  arrayType,
  BOOLEAN,
  containsType,
  type DataType,
  INT,
  isIntegral,
  isOrderable,
  type MapType,
  mapType,
  type StructType,
  typeName,
  VOID,
} from '../../types/data-type.ts';
import type { Datum, MapDatum } from '../../types/datum.ts';
import type { Binder, Signature, TypeClass } from '../signature.ts';
import { exactly, typeClass } from '../type-classes.ts';

export type List = readonly Datum[];
export type Coercion = NonNullable<Signature<[], never>['coerce']>;

/** Unlike `ANY_ARRAY`, refuses an untyped NULL. */
export const TYPED_ARRAY = exactly<List>('array');
export const MAP_OR_NULL = typeClass<MapDatum>('map', ({ kind }) => kind === 'map', mapType(VOID, VOID));
export const SMALL_INTEGER = typeClass<number>('int', (type) => isIntegral(type) && type.kind !== 'bigint');

/** An array whose element type passes `test`. */
export function arrayOf<Element extends Datum>(
  name: string,
  test: (element: DataType) => boolean,
  ...fallbacks: DataType[]
): TypeClass<readonly (Element | null)[]> {
  return typeClass(`an array of ${name}`, (type) => type.kind === 'array' && test(type.element), ...fallbacks);
}

export const ORDERABLE_ARRAY = arrayOf('an orderable type', isOrderable, arrayType(VOID));
export const STRUCT_ARRAY = arrayOf<List>('structs', ({ kind }) => kind === 'struct');

// A signature has vouched for the kind of these arguments.
export const asArray = ({ type }: Expr): ArrayType => type as ArrayType;
export const asMap = ({ type }: Expr): MapType => type as MapType;
export const asStruct = ({ type }: Expr): StructType => type as StructType;
export const structElement = (array: Expr): StructType => asArray(array).element as StructType;

export function elementOfFirst([array]: readonly Expr[]): DataType {
  return asArray(array).element;
}

export function requireKeyType(type: DataType, { calledAs }: Binder): DataType {
  if (!containsType(type, ({ kind }) => kind === 'map')) return type;
  throw datatypeMismatch.variant('INVALID_MAP_KEY_TYPE', calledAs, `${typeName(type)} cannot be the key of a map`);
}

export function refuseUntypedNull(args: readonly Expr[], { calledAs }: Binder): void {
  if (args.every(({ type }) => type.kind !== 'void')) return;
  throw datatypeMismatch.variant('NULL_TYPE', calledAs, 'a NULL argument needs a type, given by CAST');
}

/** The type in which the members of a collection meet a value. Spark widens decimals in some functions only. */
export function meetingType(members: DataType, value: DataType, binder: Binder, widensDecimals = false): DataType {
  const type = (widensDecimals ? widerTypeKeepingStrings : tightestType)(members, value, binder.settings.ansi);
  if (type) return type;
  const problem = `${typeName(value)} does not match the collection's ${typeName(members)}`;
  throw datatypeMismatch.variant('ARRAY_FUNCTION_DIFF_TYPES', binder.calledAs, problem);
}

function castElements(array: Expr, element: DataType, binder: Binder): Expr {
  return binder.cast(array, arrayType(element, asArray(array).containsNull));
}

export function castKeys(map: Expr, key: DataType, binder: Binder): Expr {
  return binder.cast(map, { ...asMap(map), key });
}

/** Gives the first argument's elements and the last argument one type. Any argument between them is a position. */
export function coerceToElement(args: readonly Expr[], binder: Binder, widensDecimals = false): readonly Expr[] {
  const value = args[args.length - 1];
  const type = meetingType(elementOfFirst(args), value.type, binder, widensDecimals);
  const positions = args.slice(1, -1).map((position) => binder.cast(position, INT));
  return [castElements(args[0], type, binder), ...positions, binder.cast(value, type)];
}

/** Checks the type that a lambda gives. One that gives an untyped NULL takes the type. */
export function lambdaGiving(lambda: Expr, type: DataType, binder: Binder): Expr {
  if (lambda.kind !== 'lambda' || hasShape(lambda.type, type)) return lambda;
  if (lambda.type.kind === 'void') return { ...lambda, type, body: binder.cast(lambda.body, type) };
  const problem = `the lambda must give ${typeName(type)}, but gives ${typeName(lambda.type)}`;
  throw datatypeMismatch.variant('UNEXPECTED_INPUT_TYPE', binder.calledAs, problem);
}

export const coercePredicate: Coercion = ([collection, lambda], binder) => [
  collection,
  lambdaGiving(lambda, BOOLEAN, binder),
];

/** Equality that ignores field names and nullability. */
function hasShape(a: DataType, b: DataType): boolean {
  if (a.kind === 'array' && b.kind === 'array') return hasShape(a.element, b.element);
  if (a.kind === 'map' && b.kind === 'map') return hasShape(a.key, b.key) && hasShape(a.value, b.value);
  if (a.kind !== 'struct' || b.kind !== 'struct') return typeName(a) === typeName(b);
  return a.fields.length === b.fields.length && a.fields.every(({ type }, i) => hasShape(type, b.fields[i].type));
}
