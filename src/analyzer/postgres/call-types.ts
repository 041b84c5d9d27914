// In PostgreSQL a string constant or a parameter has no type until its place gives it one.
import { convert, isUntyped, relabel, withoutPadding } from '../../functions/postgres/conversion.ts';
import { type FunctionDefinition, POSTGRES_PREFIX } from '../../functions/registry.ts';
import type { Parameter } from '../../functions/signature.ts';
import type { Expr } from '../../plan/expr.ts';
import { isDatetime } from '../../types/castability.ts';
import { canImplicitlyCast } from '../../types/coercion.ts';
import * as types from '../../types/data-type.ts';
import { BARE_NUMERIC, isJson, isObjectReference, OID, withoutAnnotation } from '../../types/postgres-types.ts';
import type { CallSite } from '../dialect.ts';
import type { Scope } from '../expressions/scope.ts';
import { asObjectName, castExpr } from './casts.ts';

type DataType = types.DataType;
/** The types of a call's arguments, with gaps for those that have none yet. */
type Known = readonly (DataType | undefined)[];

const words = (list: string): ReadonlySet<string> => new Set(list.split(' '));
const COMPARISONS = words('= <=> < <= > >= in between');
/** These give one of their arguments, or an array of them. */
const CHOICES = words('when coalesce nullif greatest least array');
const ARITHMETIC = words('+ - * / % ^');
const ARRAY_PAIRS = words('|| @> <@ && array_cat');
const ARRAY_AND_ELEMENT = words('array_append array_prepend array_position array_remove');
/** These take any value by its text, which for a reg type is its object's name. */
const READERS_OF_TEXT = /^(\|\|$|concat|format$|quote_|array_to_string|to_json|jsonb?_(build|agg))/;
const RANKS = words('row_number rank dense_rank');

/** The type that an argument takes from its place. Undefined leaves it text. */
export function typeInContext({ name, definition }: CallSite, position: number, known: Known): DataType | undefined {
  const isCondition = (i: number): boolean => name === 'when' && i % 2 === 0 && i < known.length - 1;
  if (isCondition(position)) return types.BOOLEAN;
  const peer = known.find((type, i) => type && type.kind !== 'void' && !isCondition(i));
  if (COMPARISONS.has(name) || CHOICES.has(name)) return peer?.kind === 'string' && peer.declared ? undefined : peer;
  if (name === 'generate_series' && peer?.kind === 'timestamp_ntz' && position < 2) return peer;
  if (ARITHMETIC.has(name)) return peer && operandBeside(peer, name);
  if (ARRAY_PAIRS.has(name))
    return peer?.kind === 'array' || peer?.kind === 'binary' ? withoutAnnotation(peer) : undefined;
  if (ARRAY_AND_ELEMENT.has(name) && peer) return peer.kind === 'array' ? peer.element : types.arrayType(peer);
  return declaredType(definition, position, known);
}

function operandBeside(peer: DataType, operator: string): DataType {
  if (types.isNumeric(peer)) return withoutAnnotation(peer);
  if (isDatetime(peer)) return operator === '-' ? peer : types.CALENDAR_INTERVAL;
  return operator === '+' || operator === '-' ? types.CALENDAR_INTERVAL : types.DOUBLE;
}

/** What the overloads that fit the other arguments declare. Text is preferred where one of them takes it. */
function declaredType({ overloads }: FunctionDefinition, position: number, known: Known): DataType | undefined {
  const declared: Parameter[] = [];
  for (const { args, rest, defaults = [] } of overloads) {
    const fitsCount = known.length >= args.length - defaults.length && (rest || known.length <= args.length);
    const at = (i: number): Parameter => args[i] ?? rest;
    if (fitsCount && known.every((type, i) => !type || takes(at(i), type))) declared.push(at(position));
  }
  if (declared.some((wanted) => (wanted.kind === 'class' ? wanted.accepts(types.STRING) : wanted.kind === 'string')))
    return undefined;
  return declared.flatMap(castTargets).find((type) => !types.containsType(type, ({ kind }) => kind === 'void'));
}

function castTargets(parameter: Parameter): readonly DataType[] {
  return parameter.kind === 'lambda' ? [] : parameter.kind === 'class' ? parameter.fallbacks : [parameter];
}

function takes(parameter: Parameter, type: DataType): boolean {
  if (parameter.kind === 'class' && parameter.accepts(type)) return true;
  return castTargets(parameter).some((target) => canImplicitlyCast(type, target, true));
}

export function typedArguments(site: CallSite, written: readonly Expr[], scope: Scope): readonly Expr[] {
  const { binder } = scope.env;
  const isOpen = (arg: Expr): boolean => isUntyped(arg) || (arg.type.kind === 'void' && ARITHMETIC.has(site.name));
  const known = written.map((arg) => (isOpen(arg) ? undefined : arg.type));
  // In a list, which may be long, every item has the same place.
  const isList = site.name === 'in' || site.name === 'array';
  const listed = isList ? typeInContext(site, 0, known) : undefined;
  const args = written.map((arg, i) => {
    if (known[i]) return withoutPadding(READERS_OF_TEXT.test(site.name) ? asObjectName(arg, scope) : arg, binder);
    const type = isList ? listed : typeInContext(site, i, known);
    return type ? readAs(arg, type, scope) : arg;
  });
  if (!COMPARISONS.has(site.name) || !args.some(({ type }) => type.kind === 'calendarInterval')) return args;
  return args.map((arg) => binder.call('pg_catalog.interval_span', [convert(arg, types.CALENDAR_INTERVAL, binder)]));
}

export function typedAs(value: Expr, type: DataType, scope: Scope): Expr {
  return isUntyped(value) || value.type.kind === 'void' ? readAs(value, type, scope) : value;
}

/** A constant keeps all of its digits and characters, whatever the size of the type beside it. */
function readAs(text: Expr, type: DataType, scope: Scope): Expr {
  if (type.kind === 'void' || (type.kind === 'string' && !isJson(type) && type.postgres !== 'uuid')) return text;
  const isNumber = isObjectReference(type) && text.kind === 'literal' && /^\d+$/.test(text.value as string);
  return castExpr(text, type.kind === 'decimal' ? BARE_NUMERIC : isNumber ? OID : type, scope);
}

export function typedResult({ name, definition }: CallSite, result: Expr, { env }: Scope): Expr {
  if (name === 'width_bucket') return env.binder.cast(result, types.INT);
  if (RANKS.has(name)) return env.binder.cast(result, types.BIGINT);
  // What one of Spark's functions computes from an OID or a name is no longer one.
  const isSparks = definition.kind === 'scalar' && !definition.name.startsWith(POSTGRES_PREFIX);
  const inherits = result.kind === 'call' && result.args.some(({ type }) => type === result.type);
  const isPlain = isSparks && inherits && !CHOICES.has(name) && result.type.kind !== 'decimal';
  return isPlain ? relabel(result, withoutAnnotation(result.type)) : result;
}
