import { unboundParameter } from '../../errors/conditions/names.ts';
import { explicitCast } from '../../functions/binder.ts';
import { type Literal, literal } from '../../plan/expr.ts';
import type { Expression, Parameter } from '../../plan/unresolved/expression.ts';
import { digitCount, parseExact } from '../../runtime/numbers/decimal.ts';
import { textReader } from '../../runtime/postgres/input.ts';
import { type DataType, decimalType, MAX_PRECISION, STRING } from '../../types/data-type.ts';
import { isObjectReference, OID } from '../../types/postgres-types.ts';
import type { ParameterKey, ParameterValue } from '../context.ts';
import type { Environment } from '../environment.ts';
import { literalTerm } from './literals.ts';
import type { Term } from './scope.ts';

/** A parameter becomes a literal. If it has no type, its first place decides: `expected`, or else STRING. */
export function resolveParameter(node: Parameter, env: Environment, expected: DataType | undefined): Term {
  const key = keyOf(node);
  const given = givenFor(key, env);
  if (!given) throw unboundParameter(typeof key === 'string' ? `:${key}` : `number ${key + 1}`);
  const { parameterTypes } = env.statement;
  const wanted = parameterTypes.get(key) ?? typeFor(expected);
  const value = given.kind === 'literal' ? given : readText(given.text, wanted, env);
  parameterTypes.set(key, value.type);
  return literalTerm(value, env);
}

/** Whether the node is a parameter that is still waiting for its place to give it a type. */
export function isUntypedParameter(node: Expression, env: Environment): boolean {
  if (node.kind !== 'parameter' || env.statement.parameterTypes.has(keyOf(node))) return false;
  return givenFor(keyOf(node), env)?.kind !== 'literal';
}

function givenFor(key: ParameterKey, env: Environment): ParameterValue | undefined {
  return env.parameters?.get(key) ?? env.context.parameter(key);
}

function typeFor(expected: DataType | undefined): DataType {
  if (!expected || expected.kind === 'void') return STRING;
  return isObjectReference(expected) ? OID : expected;
}

function keyOf({ name, index }: Parameter): ParameterKey {
  return name ?? index;
}

function readText(text: string | null, wanted: DataType, env: Environment): Literal {
  if (text === null) return literal(null, wanted);
  if (wanted.kind === 'string' && !wanted.postgres) return literal(text, STRING);
  const type = wanted.kind === 'decimal' ? widenedFor(text, wanted.precision, wanted.scale) : wanted;
  if (type.kind === 'array' || type.postgres || env.dialect.resolveCast) {
    return literal(textReader(type, env.binding.settings)(text), type);
  }
  const cast = explicitCast(literal(text, STRING), type, { ...env.binding.settings, ansi: true });
  return literal(env.context.evaluate(cast), type);
}

/** Rounding to the neighbour's scale would change what `price < $1` means. */
function widenedFor(text: string, precision: number, scale: number): DataType {
  const exact = parseExact(text);
  if (!exact) return decimalType(precision, scale);
  const wholeDigits = Math.min(MAX_PRECISION, Math.max(precision - scale, digitCount(exact.unscaled) - exact.scale));
  const fraction = Math.min(MAX_PRECISION - wholeDigits, Math.max(scale, exact.scale));
  return decimalType(wholeDigits + fraction, fraction);
}
