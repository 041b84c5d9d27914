// Turns a function value, and the values that it needs, into JavaScript text that stands alone.
import { types } from 'node:util';
import { compileFunction } from 'node:vm';
import { illegalArgument } from '../errors.ts';

// biome-ignore lint/suspicious/noExplicitAny: what a function is given is known only to the server.
export type UserFunction = (...args: any[]) => unknown;
export type CapturedValues = Readonly<Record<string, unknown>>;

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

const OMIT_KEYS = `(from, keys) => Object.fromEntries(Object.entries(from).filter(([key]) => !keys.includes(key)))`;

/** What compilers call from inside a function and define outside it. A bundler may add digits to a name. */
const COMPILER_HELPERS: ReadonlyMap<string, string> = new Map([
  ['__name', '(value) => value'],
  ['__pow', 'Math.pow'],
  ['__assign', 'Object.assign'],
  ['__spreadValues', 'Object.assign'],
  ['__spreadProps', 'Object.assign'],
  ['__spreadArray', '(to, from) => [...to, ...from]'],
  ['__objRest', OMIT_KEYS],
  ['__rest', OMIT_KEYS],
  ['__publicField', '(object, key, value) => (object[key] = value)'],
]);

/** An expression that gives the function, with a constant in its scope for each value. */
export function sourceOf(fn: UserFunction, values: CapturedValues = {}): string {
  if (typeof fn !== 'function') throw illegalArgument(`A function is expected, but got ${typeof fn}.`);
  const constants = Object.entries(values).map(([name, value]) => {
    if (!IDENTIFIER.test(name)) throw illegalArgument(`The value ${JSON.stringify(name)} must have a variable's name.`);
    return `const ${name} = ${literalOf(value, name, [])};\n`;
  });
  const text = functionText(fn);
  const helpers = [...new Set([...constants, text].join('\n').match(/\b__[A-Za-z]+\d*\b/g))].flatMap((name) => {
    const helper = Object.hasOwn(values, name) ? undefined : COMPILER_HELPERS.get(name.replace(/\d+$/, ''));
    return helper ? [`const ${name} = ${helper};\n`] : [];
  });
  const scope = [...helpers, ...constants].join('');
  return scope === '' ? text : `(() => {\n${scope}return (${text}\n);\n})()`;
}

function functionText(fn: UserFunction): string {
  const text = Function.prototype.toString.call(fn);
  if (/\{\s*\[native code\]\s*\}$/.test(text)) return builtInName(fn);
  // A method's text is an expression only inside an object.
  return isExpression(text) ? text : `Object.values({ ${text} })[0]`;
}

function builtInName(fn: UserFunction): string {
  for (const [owner, object] of Object.entries({ globalThis, Math, Number, JSON, Object, Array, String, Date })) {
    if (Reflect.get(object, fn.name) === fn) return `${owner}.${fn.name}`;
  }
  throw illegalArgument(`${fn.name || 'The function'} is bound or native, so it has no text to send. Write it out.`);
}

function isExpression(text: string): boolean {
  try {
    compileFunction(`return (${text}\n);`);
    return true;
  } catch {
    return false;
  }
}

/** `enclosing` has the objects that this value lies inside. */
function literalOf(value: unknown, name: string, enclosing: readonly unknown[]): string {
  const refuse = (what: string): Error => illegalArgument(`The value ${name} holds ${what}, which cannot be sent.`);
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return `(${functionText(value as UserFunction)}\n)`;
  if (typeof value === 'symbol') throw refuse('a symbol');
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
  if (enclosing.includes(value)) throw refuse('a cycle');
  const inside = [...enclosing, value];
  const inner = (member: unknown): string => literalOf(member, name, inside);
  const listOf = (items: Iterable<unknown>): string => `[${Array.from(items, inner)}]`;
  if (Array.isArray(value)) return listOf(value);
  if (types.isDate(value)) return `new Date(${value.getTime()})`;
  if (types.isRegExp(value)) return String(value);
  if (types.isMap(value) || types.isSet(value) || types.isTypedArray(value)) {
    return `new ${(value as Set<unknown>)[Symbol.toStringTag]}(${listOf(value)})`;
  }
  const prototype = Object.getPrototypeOf(value);
  if (prototype !== null && prototype !== Object.prototype) throw refuse(`an instance of ${value.constructor?.name}`);
  return `{${Object.entries(value).map(([key, member]) => `[${JSON.stringify(key)}]:${inner(member)}`)}}`;
}
