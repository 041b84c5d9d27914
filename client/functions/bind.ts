// What the generated bindings are made of.
import type { Expression } from '../../src/plan/unresolved/expression.ts';
import { isPlainObject, randomSeed } from '../arguments.ts';
import { Column } from '../column.ts';
import { illegalArgument } from '../errors.ts';
import { call, literal, type Operand, reference, toOperand } from '../expressions.ts';
import { DataType } from '../types/index.ts';
import { typeDdl } from '../types/text.ts';

/** A column, its name, or a value. For a string that is a value, use `lit`. */
export type Input = Operand;

/** A column or a value. A string here is a value. */
export type Value = Operand | DataType;

/** Builds the body of a SQL lambda from its parameters. */
export type Lambda = (first: Column, second: Column, third: Column) => Operand;

export interface Binding {
  readonly parameters: readonly string[];
  /** The positions at which a string is a value, not a name. The last parameter's holds for all after it. */
  readonly text?: readonly number[];
  /** It takes any number of arguments, so a lone array is the list of them. */
  readonly variadic?: boolean;
  /** The fewest arguments, where an object after them can give the others by name. */
  readonly required?: number;
}

/** PySpark's keyword for an optional parameter, by the reference's name for it. Either one can be used. */
export const PYSPARK_KEYWORDS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    ascending: 'asc',
    characters: 'trim',
    day: 'days',
    escape: 'escapeChar',
    fmt: 'format',
    group: 'idx',
    hour: 'hours',
    length: 'len',
    message: 'errMsg',
    min: 'mins',
    month: 'months',
    nullReplacement: 'null_replacement',
    relativeSD: 'rsd',
    replacement: 'replace',
    sec: 'secs',
    slide_duration: 'slideDuration',
    start: 'pos',
    start_time: 'startTime',
    timeExp: 'timestamp',
    year: 'years',
  }),
);

let lambdaCount = 0;

export function bind<Args extends readonly unknown[]>(name: string, binding: Binding): (...args: Args) => Column {
  const { parameters, text = [], variadic, required = Infinity } = binding;
  const argumentAt = (value: unknown, position: number): Expression => {
    const at = Math.min(position, parameters.length - 1);
    return parameters[at] === 'options' ? optionsMap(value) : toArgument(value, text.includes(at));
  };
  return (...args) => {
    const given = args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1);
    const last = given.at(-1);
    const named = given.length > required && isPlainObject(last) ? byPosition(last, name, parameters) : undefined;
    const isList = variadic && Array.isArray(last) && given.length <= Math.max(parameters.length, 1);
    const listed = isList ? [...given.slice(0, -1), ...last] : named ? given.slice(0, -1) : given;
    const expressions = listed.map(argumentAt);
    for (const [position, each] of named ?? []) {
      const value = argumentAt(each, position);
      expressions.push(
        position === expressions.length ? value : { kind: 'namedArgument', name: parameters[position], value },
      );
    }
    if (parameters[expressions.length] === 'seed') expressions.push(literal(randomSeed()));
    return new Column(call(name, expressions));
  };
}

/** Keyword arguments, in the order of the parameters. */
function byPosition(named: object, name: string, parameters: readonly string[]): (readonly [number, unknown])[] {
  const entries = Object.entries(named).map(([key, value]) => {
    const position = parameters.findIndex(
      (parameter) => parameter.toLowerCase() === key.toLowerCase() || PYSPARK_KEYWORDS.get(parameter) === key,
    );
    if (position >= 0) return [position, value] as const;
    throw illegalArgument(
      `${name} has no parameter ${key}. It has ${parameters.join(', ')}.`,
      'UNRECOGNIZED_PARAMETER_NAME',
    );
  });
  return entries.filter(([, value]) => value !== undefined).sort(([a], [b]) => a - b);
}

export function toArgument(value: unknown, isText = false): Expression {
  if (typeof value === 'string' && !isText) return reference(value);
  if (value instanceof DataType) return literal(typeDdl(value.definition));
  return typeof value === 'function' ? toLambda(value as Lambda) : toOperand(value as Operand);
}

function optionsMap(options: unknown): Expression {
  if (!isPlainObject(options)) return toArgument(options);
  return toOperand(new Map(Object.entries(options).map(([name, value]) => [name, String(value)])));
}

/** Each parameter gets a name of its own, so that it hides no column and no parameter of a lambda around it. */
function toLambda(build: Lambda): Expression {
  const number = ++lambdaCount;
  const parameters = ['x', 'y', 'z'].slice(0, Math.max(build.length, 1)).map((letter) => `${letter}__${number}`);
  const columns = parameters.map((name) => new Column(reference(name))) as Parameters<Lambda>;
  return { kind: 'lambda', parameters, body: toOperand(build(...columns)) };
}
