import { invalidLambdaCall, requiredParameterNotFound } from '../../errors/conditions/binding.ts';
import { datatypeMismatch, wrongNumArgs } from '../../errors/conditions/calls.ts';
import { type Expr, type Lambda, literal, newColumn } from '../../plan/expr.ts';
import { canImplicitlyCast } from '../../types/coercion.ts';
import { type DataType, sameType, typeName, VOID } from '../../types/data-type.ts';
import type { Binder, Parameter, Signature } from '../signature.ts';
import type { Argument } from './arguments.ts';

export type AnySignature = Signature<readonly Parameter[], Parameter>;

/** Arguments in the parameters' order, with gaps where named arguments skipped one. */
type Given = readonly (Argument | undefined)[];

interface Overloaded {
  readonly parameters: readonly string[];
  readonly overloads: readonly AnySignature[];
}

/** The first overload that takes the arguments as they are; failing that, the first that takes them with casts. */
export function chooseOverload(definition: Overloaded, given: Given, binder: Binder): number {
  const { overloads } = definition;
  const candidates = overloads.filter((signature) => takesCount(signature, given));
  if (candidates.length === 0) throw wrongCount(definition, given, binder.calledAs);
  const { ansi } = binder.settings;
  const takesWithCast = (parameter: Parameter, arg: Argument): boolean =>
    takesAsIs(parameter, arg) || castTarget(parameter, arg, ansi) !== undefined;
  const chosen =
    candidates.find((signature) => firstRefused(signature, given, takesAsIs) < 0) ??
    candidates.find((signature) => firstRefused(signature, given, takesWithCast) < 0);
  if (chosen) return overloads.indexOf(chosen);

  const refused = candidates.map((signature) => firstRefused(signature, given, takesWithCast));
  const position = Math.max(...refused);
  const wanted = candidates.filter((_, i) => refused[i] === position).map((found) => parameterAt(found, position));
  throw wrongType(binder.calledAs, position, wanted, given[position] as Argument);
}

export function takesCount(signature: AnySignature, given: Given): boolean {
  if (given.length > signature.args.length && !signature.rest) return false;
  return firstMissing(signature, given) < 0;
}

/** Fills in defaults, adds casts, turns constants into literals and resolves lambdas. */
export function prepareArguments(signature: AnySignature, given: Given, binder: Binder): readonly Expr[] {
  const filled = withDefaults(signature, given);
  const args = filled.map((arg, i): Expr => {
    if (arg.kind === 'pendingLambda') return literal(null, VOID);
    const parameter = parameterAt(signature, i);
    const target = takesAsIs(parameter, arg) ? undefined : castTarget(parameter, arg, binder.settings.ansi);
    const cast = target ? binder.cast(arg, target) : arg;
    return signature.constants?.includes(i) ? toLiteral(cast, i, binder) : cast;
  });
  filled.forEach((arg, i) => {
    if (parameterAt(signature, i).kind === 'lambda') args[i] = resolveLambda(signature, args, i, arg, binder);
  });
  return signature.coerce?.(args, binder) ?? args;
}

export function withDefaults(signature: AnySignature, given: Given): Argument[] {
  const required = requiredCount(signature);
  const length = Math.max(given.length, signature.args.length);
  return Array.from({ length }, (_, i) => given[i] ?? (signature.defaults?.[i - required] as Argument));
}

export function parameterName(parameter: Parameter): string {
  if (parameter.kind === 'lambda') return 'a lambda';
  return parameter.kind === 'class' ? parameter.name : typeName(parameter);
}

function requiredCount(signature: AnySignature): number {
  return signature.args.length - (signature.defaults?.length ?? 0);
}

function parameterAt(signature: AnySignature, position: number): Parameter {
  return signature.args[position] ?? signature.rest;
}

function firstMissing(signature: AnySignature, given: Given): number {
  const required = requiredCount(signature);
  for (let i = 0; i < Math.max(required, given.length); i++) {
    if (!given[i] && (i < required || i >= signature.args.length)) return i;
  }
  return -1;
}

function firstRefused(
  signature: AnySignature,
  given: Given,
  takes: (parameter: Parameter, arg: Argument) => boolean,
): number {
  return given.findIndex((arg, i) => arg !== undefined && !takes(parameterAt(signature, i), arg));
}

function takesAsIs(parameter: Parameter, arg: Argument): boolean {
  if (parameter.kind === 'lambda') return true;
  if (isLambda(arg)) return false;
  return parameter.kind === 'class' ? parameter.accepts(arg.type) : sameType(parameter, arg.type);
}

function castTarget(parameter: Parameter, arg: Argument, ansi: boolean): DataType | undefined {
  if (parameter.kind === 'lambda' || isLambda(arg)) return undefined;
  const targets = parameter.kind === 'class' ? parameter.fallbacks : [parameter];
  return targets.find((target) => canImplicitlyCast(arg.type, target, ansi));
}

function isLambda(arg: Argument): arg is Extract<Argument, { kind: 'lambda' | 'pendingLambda' }> {
  return arg.kind === 'lambda' || arg.kind === 'pendingLambda';
}

function toLiteral(arg: Expr, position: number, binder: Binder): Expr {
  const value = binder.constant(arg);
  if (value !== undefined) return literal(value, arg.type);
  throw datatypeMismatch.variant('NON_FOLDABLE_INPUT', binder.calledAs, `argument ${position + 1} must be a constant`);
}

/** As in Spark, a plain expression stands for a lambda that ignores its parameters. */
function resolveLambda(
  signature: AnySignature,
  args: readonly Expr[],
  position: number,
  arg: Argument,
  binder: Binder,
): Lambda {
  if (arg.kind === 'lambda') return arg;
  const count = arg.kind === 'pendingLambda' ? arg.parameterCount : 1;
  const types = signature.lambdaParameters?.(args, position, count, binder) ?? [];
  if (arg.kind !== 'pendingLambda') {
    const parameters = types.map((type, i) => newColumn(`col${i}`, type, true));
    return { kind: 'lambda', parameters, body: arg, type: arg.type, nullable: arg.nullable };
  }
  if (types.length === count) return arg.resolve(types);
  throw invalidLambdaCall.variant('NUM_ARGS_MISMATCH', `it has ${count} parameters where ${types.length} are expected`);
}

function wrongCount({ overloads, parameters }: Overloaded, given: Given, name: string): Error {
  if (given.includes(undefined)) {
    const missing = Math.max(...overloads.map((signature) => firstMissing(signature, given)));
    if (missing >= 0) return requiredParameterNotFound(name, parameters[missing]);
  }
  const counts = new Set<number>();
  for (const signature of overloads) {
    for (let count = requiredCount(signature); count <= signature.args.length; count++) counts.add(count);
  }
  const listed = [...counts].sort((a, b) => a - b).join(' or ');
  const expected = overloads.some(({ rest }) => rest) ? `${listed} or more` : listed;
  return wrongNumArgs.variant('WITHOUT_SUGGESTION', name, expected, given.length);
}

function wrongType(name: string, position: number, wanted: readonly Parameter[], arg: Argument): Error {
  if (isLambda(arg)) {
    return invalidLambdaCall.variant('NON_HIGHER_ORDER_FUNCTION', `${name} takes none as argument ${position + 1}`);
  }
  const names = [...new Set(wanted.map(parameterName))].join(' or ');
  const problem = `argument ${position + 1} must be ${names}, but is ${typeName(arg.type)}`;
  return datatypeMismatch.variant('UNEXPECTED_INPUT_TYPE', name, problem);
}
