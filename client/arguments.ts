import { illegalArgument } from './errors.ts';

/** Items given one by one, or in an array. */
export type Many<Item> = readonly (Item | readonly Item[])[];

export type OneOrMore<Item> = Item | readonly Item[];

/** What every action takes last. Aborting cancels the query on the server, and rejects with the signal's reason. */
export type ActionOptions = Readonly<{ signal?: AbortSignal }>;

export function flatten<Item>(items: Many<Item>): Item[] {
  return items.flat() as Item[];
}

export function listOf<Item>(items: OneOrMore<Item>): Item[] {
  return flatten([items]);
}

export function isPlainObject(value: unknown): value is Readonly<Record<string, unknown>> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Splits an options object off the end of a list of arguments. */
export function withOptions<Item, Given>(args: readonly (Item | Given)[]): [Item[], Partial<Given>] {
  return isPlainObject(args.at(-1)) ? [args.slice(0, -1) as Item[], args.at(-1) as Given] : [args as Item[], {}];
}

/** A parameter that may also be given by its name, as in Python: `f(x, 'int')` or `f(x, { returnType: 'int' })`. */
export type OrNamed<Name extends string, Value, More = unknown> =
  Value | (Readonly<Partial<Record<Name, Value>>> & More);

/** The value of such a parameter, which must never be a plain object itself. */
export function unnamed<Name extends string, Value>(
  name: Name,
  given: OrNamed<Name, Value>,
  otherNames: readonly string[] = [],
): Value | undefined {
  if (!isPlainObject(given)) return given as Value;
  const known = [name, ...otherNames];
  const stray = Object.keys(given).find((key) => !known.includes(key));
  if (stray === undefined) return given[name] as Value | undefined;
  throw illegalArgument(`There is no parameter ${stray} here. Use ${known.join(', ')}.`, 'UNRECOGNIZED_PARAMETER_NAME');
}

export function entriesOf<Value>(map: Readonly<Record<string, Value>> | ReadonlyMap<string, Value>): [string, Value][] {
  return map instanceof Map ? [...map] : Object.entries(map);
}

export function requireCount(value: number, what: string, least = 0): number {
  if (Number.isInteger(value) && value >= least && value < 2 ** 31) return value;
  throw illegalArgument(`${what} must be a whole number from ${least} to 2147483647, but is ${value}.`);
}

/** Drawn when the plan is built, so that every action on it sees the same rows. */
export function randomSeed(): number {
  return Math.floor(Math.random() * Number.MAX_SAFE_INTEGER);
}
