import { invalidPlan } from '../../errors/conditions/data-frames.ts';

// Checks that JSON has the shape of a type. The compiler sees to it that each shape names all of its type's members.

/** Throws a `Mismatch` unless the value fits. */
export type Shape = (value: unknown) => void;

type OptionalShape = Readonly<{ optional: Shape }>;

/** Over the alternatives of a union too. */
type MemberName<Value> = Value extends unknown ? keyof Value : never;

export type Members<Value, Given extends string = never> = {
  readonly [Name in Exclude<MemberName<Value>, Given>]: [Value] extends [{ [Key in Name]: unknown }]
    ? Shape
    : OptionalShape;
};

/** The members of each kind of node, less those that all kinds have. */
export type Kinds<Node extends { kind: string }, Common extends string = never> = {
  readonly [Kind in Node['kind']]: Members<OfKind<Node, Kind>, 'kind' | Common>;
};

type OfKind<Node, Kind> = Node extends { kind: infer Own } ? (Kind extends Own ? Node : never) : never;

const MAX_SHOWN_STEPS = 12;
const MAX_SHOWN_CHARACTERS = 60;

/** It gathers its path on the way out, so a plan that is valid pays nothing for one. */
class Mismatch {
  readonly problem: string;
  readonly stepsOutward: string[] = [];

  constructor(problem: string) {
    this.problem = problem;
  }
}

export function validate(value: unknown, shape: Shape, name: string): void {
  try {
    shape(value);
  } catch (thrown) {
    if (!(thrown instanceof Mismatch)) throw thrown;
    const { stepsOutward: steps, problem } = thrown;
    const skipped = steps.length > MAX_SHOWN_STEPS ? '…' : '';
    throw invalidPlan(name + skipped + steps.slice(0, MAX_SHOWN_STEPS).reverse().join(''), problem);
  }
}

export function demand(holds: boolean, problem: string): asserts holds {
  if (!holds) throw new Mismatch(problem);
}

function checkPart(part: unknown, shape: Shape, step: string | number): void {
  try {
    shape(part);
  } catch (thrown) {
    if (thrown instanceof Mismatch) thrown.stepsOutward.push(typeof step === 'number' ? `[${step}]` : `.${step}`);
    throw thrown;
  }
}

export const text: Shape = (value) => demand(typeof value === 'string', 'must be a string');
export const flag: Shape = (value) => demand(typeof value === 'boolean', 'must be true or false');
export const number: Shape = (value) => demand(Number.isFinite(value), 'must be a number');

export function integer(min = -Infinity, max = Infinity): Shape {
  const range = `${min > -Infinity ? ` from ${min}` : ''}${max < Infinity ? ` up to ${max}` : ''}`;
  const problem = `must be a whole number${range}`;
  return (value) => demand(Number.isInteger(value) && (value as number) >= min && (value as number) <= max, problem);
}

export function oneOf(...choices: readonly string[]): Shape {
  const problem = `must be one of ${choices.join(', ')}`;
  return (value) => demand(choices.includes(value as string), problem);
}

export function optional(shape: Shape): OptionalShape {
  return { optional: shape };
}

export function orNull(shape: Shape): Shape {
  return (value) => (value === null ? undefined : shape(value));
}

export function listOf(item: Shape, minLength = 0): Shape {
  return (value) => {
    demand(Array.isArray(value), 'must be an array');
    demand(value.length >= minLength, 'must not be empty');
    for (let i = 0; i < value.length; i++) checkPart(value[i], item, i);
  };
}

export function pairOf(...parts: readonly [Shape, Shape]): Shape {
  return (value) => {
    demand(Array.isArray(value) && value.length === 2, 'must be a pair');
    for (const i of [0, 1]) checkPart(value[i], parts[i], i);
  };
}

function assertObject(value: unknown): asserts value is Readonly<Record<string, unknown>> {
  demand(value !== null && typeof value === 'object' && !Array.isArray(value), 'must be an object');
}

function quoted(name: unknown): string {
  return JSON.stringify(typeof name === 'string' ? name.slice(0, MAX_SHOWN_CHARACTERS) : null);
}

function withMembers(members: Readonly<Record<string, Shape | OptionalShape>>): Shape {
  const shapes = new Map(Object.entries(members));
  const required = [...shapes].flatMap(([name, shape]) => ('optional' in shape ? [] : [name]));
  return (value) => {
    assertObject(value);
    for (const name of required) if (value[name] === undefined) throw new Mismatch(`needs the member ${name}`);
    for (const name in value) {
      const shape = shapes.get(name);
      if (!shape) throw new Mismatch(`has the unknown member ${quoted(name)}`);
      checkPart(value[name], 'optional' in shape ? shape.optional : shape, name);
    }
  };
}

export function record<Value>(members: Members<Value>): Shape {
  return withMembers(members);
}

/** What members must have in common, which their own shapes cannot say. It calls `demand`. */
export type Rules<Node extends { kind: string }> = {
  readonly [Kind in Node['kind']]?: (node: OfKind<Node, Kind>) => void;
};

export function byKind<Node extends { kind: string }, Common extends string = never>(
  common: Readonly<Record<Common, OptionalShape>>,
  kinds: Kinds<Node, Common>,
  rules: Rules<Node> = {},
): Shape {
  const shapes = new Map<unknown, Shape>(
    Object.entries<object>(kinds).map(([kind, members]) => [kind, withMembers({ kind: text, ...common, ...members })]),
  );
  return (value) => {
    assertObject(value);
    const shape = shapes.get(value.kind);
    if (!shape) throw new Mismatch(`cannot be of the kind ${quoted(value.kind)}`);
    shape(value);
    (rules[value.kind as Node['kind']] as Shape | undefined)?.(value);
  };
}
