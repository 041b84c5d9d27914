// A system function is a rewrite. It reads the catalog while the statement is analyzed, and leaves a constant or a
// look-up in a constant map for the workers.
import { evaluate } from '../../../../src/codegen/evaluate.ts';
import { nonFoldableArgument } from '../../../../src/errors/conditions/calls.ts';
import type { FunctionDefinition } from '../../../../src/functions/registry.ts';
import { defineScalar } from '../../../../src/functions/scalar.ts';
import type { Binder, Parameter } from '../../../../src/functions/signature.ts';
import type { ObjectKind } from '../../../../src/functions/system/object-keys.ts';
import { typeClass } from '../../../../src/functions/type-classes.ts';
import { type Expr, literal } from '../../../../src/plan/expr.ts';
import { BOOLEAN, type DataType, mapType, STRING } from '../../../../src/types/data-type.ts';
import type { Datum } from '../../../../src/types/datum.ts';
import { OID } from '../../../../src/types/postgres-types.ts';
import type { Directory } from '../directory.ts';
import { type Cell, toDatum } from '../rows/row.ts';

export type Site = Readonly<{ directory: Directory; binder: Binder }>;
export type Pairs = readonly (readonly [key: Cell, value: Cell])[];

export interface SystemFunction {
  readonly summary: string;
  /** The lists of arguments that it takes. */
  readonly forms: readonly (readonly Parameter[])[];
  /** It gives an array, whose items are rows. */
  readonly returnsSet?: boolean;
  rewrite(args: readonly Expr[], site: Site): Expr;
}

export type SystemFunctions = Readonly<Record<string, SystemFunction>>;

/** An object, by its name or its OID. */
export const OBJECT = typeClass('a name or an OID', ({ kind }) => kind === 'string' || kind === 'bigint', OID);

export function definitionOf(name: string, found: SystemFunction, directory: Directory): FunctionDefinition {
  const { summary, forms, returnsSet } = found;
  const rewrite = (args: readonly Expr[], binder: Binder): Expr => found.rewrite(args, { directory, binder });
  const overloads = forms.map((args) => ({ args, rewrite }));
  return defineScalar({ name, summary, parameters: [], examples: [], overloads, returnsSet });
}

export function constant(cell: Cell, type: DataType): Expr {
  return literal(toDatum(cell, type), type);
}

/** A function whose value does not depend on its arguments. */
export function fact(
  summary: string,
  type: DataType,
  value: (directory: Directory) => Cell,
  forms: SystemFunction['forms'] = [[]],
): SystemFunction {
  return { summary, forms, rewrite: (_, { directory }) => constant(value(directory), type) };
}

/** A function of an OID, which is NULL for any that `pairs` lacks. */
export function property(summary: string, type: DataType, pairs: (directory: Directory) => Pairs): SystemFunction {
  return { summary, forms: [[OID]], rewrite: ([oid], site) => lookUp(oid, pairs(site.directory), type, site) };
}

function tableOf(pairs: Pairs, keyType: DataType, valueType: DataType): Expr {
  const keys = pairs.map(([key]) => toDatum(key, keyType));
  return literal({ keys, values: pairs.map(([, value]) => toDatum(value, valueType)) }, mapType(keyType, valueType));
}

/** Of two pairs with one key, the later counts. */
export function lookUp(key: Expr, pairs: Pairs, type: DataType, { binder }: Site): Expr {
  return folded(binder.call('system_lookup', [key, tableOf(pairs, key.type, type)]));
}

export type Search = Readonly<{ kind: ObjectKind; pairs: Pairs; type: DataType; required: boolean }>;

/** Looks up a name as the client wrote it. The keys of the pairs come from `keyOfParts` or `keyOfText`. */
export function find(name: Expr, { kind, pairs, type, required }: Search, { binder }: Site): Expr {
  const args = [name, tableOf(pairs, STRING, type), constant(kind, STRING), constant(required, BOOLEAN)];
  return folded(binder.call('system_find', args));
}

/** A look-up costs no more than making its table did, so one of a known key need not wait for a worker. */
function folded(expr: Expr): Expr {
  const isKnown = expr.kind === 'call' && expr.args.every(({ kind }) => kind === 'literal');
  return isKnown ? literal(evaluate(expr), expr.type) : expr;
}

export function otherwise(value: Expr, fallback: Expr, { binder }: Site): Expr {
  return binder.call('coalesce', [value, fallback]);
}

export function constantOf(arg: Expr, parameter: string, { binder }: Site): Datum {
  const value = binder.constant(arg);
  if (value === undefined) throw nonFoldableArgument(binder.calledAs, parameter);
  return value;
}
