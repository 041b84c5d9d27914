// What the functions that parse and print JSON and CSV have in common: a schema, options and a mode.

import { datatypeMismatch } from '../../errors/conditions/calls.ts';
import {
  invalidOptions,
  invalidSchema,
  malformedRecord,
  parseModeUnsupported,
} from '../../errors/conditions/formats.ts';
import { type Call, type Expr, literal } from '../../plan/expr.ts';
import { FormatOptions } from '../../runtime/format-options.ts';
import { type DataType, mapType, STRING } from '../../types/data-type.ts';
import type { Datum, MapDatum } from '../../types/datum.ts';
import { withNullableParts } from '../../types/nullable.ts';
import { constantOf } from '../constants.ts';
import type { Binder, Documented } from '../signature.ts';

const OPTIONS_TYPE = mapType(STRING, STRING);

export const NO_OPTIONS = literal({ keys: [], values: [] }, OPTIONS_TYPE);

/** Spark takes no empty map of options. */
export const withoutEmptyOptions: Documented['sparkSql'] = (args, call) =>
  (constantOf(call.args[call.args.length - 1]) as MapDatum).keys.length === 0
    ? `${call.name}(${args.slice(0, -1).join(', ')})`
    : undefined;

/** The options show in no generated column name, and nor does a schema. */
export function displayFirst([first]: readonly string[], calledAs: string): string {
  return `${calledAs}(${first})`;
}

/** Makes a literal of the last argument, which must be a constant map of strings. */
export function foldOptions(args: readonly Expr[], binder: Binder): Expr[] {
  const options = args[args.length - 1];
  const value = options.type.kind === 'map' ? (binder.constant(options) as MapDatum | undefined) : undefined;
  if (!value) throw invalidOptions.variant('NON_MAP_FUNCTION', 'they must be a constant made by map()');
  if ([value.keys, value.values].flat().some((item) => typeof item !== 'string')) {
    throw invalidOptions.variant('NON_STRING_TYPE', 'their names and values must be strings');
  }
  return [...args.slice(0, -1), literal(value, OPTIONS_TYPE)];
}

/** The options of a call whose arguments `foldOptions` has seen. */
export function optionsOf({ args, settings }: Pick<Call, 'args' | 'settings'>): FormatOptions {
  const last = args[args.length - 1];
  const { keys, values } = (last.kind === 'literal' ? last : NO_OPTIONS).value as MapDatum;
  return new FormatOptions(Object.fromEntries(keys.map((key, i) => [key, values[i]])), settings.timeZone);
}

/** The type that `from_json` or `from_csv` is asked for. Anything in it may turn out NULL. */
export function requestedType(args: readonly Expr[], binder: Binder): DataType {
  const text = args[1].type.kind === 'string' ? binder.constant(args[1]) : undefined;
  if (typeof text !== 'string') throw invalidSchema.variant('NON_STRING_LITERAL', 'it must be a constant string');
  if (optionsOf({ args, settings: binder.settings }).mode() === 'dropmalformed')
    throw parseModeUnsupported(binder.calledAs);
  return withNullableParts(binder.parseType(text));
}

/** Checks the arguments of `schema_of_json` and `schema_of_csv`. */
export function foldSample(args: readonly Expr[], binder: Binder): Expr[] {
  const sample = binder.constant(args[0]);
  if (sample === undefined)
    throw datatypeMismatch.variant('NON_FOLDABLE_INPUT', binder.calledAs, 'the text must be a constant');
  if (sample === null) throw datatypeMismatch.variant('UNEXPECTED_NULL', binder.calledAs, 'the text may not be NULL');
  return foldOptions(args, binder);
}

/** Applies the mode to text that did not parse whole: it fails, or gives what did parse with the text beside it. */
export function malformedHandler(
  type: DataType,
  options: FormatOptions,
): (text: string, problem: string, partial: Datum | undefined) => Datum {
  const failFast = options.mode() === 'failfast';
  return (text, problem, partial) => {
    if (failFast) throw malformedRecord.variant('WITHOUT_SUGGESTION', `The record '${text.slice(0, 100)}'`, problem);
    if (type.kind !== 'struct') return partial ?? null;
    const values = partial as readonly Datum[] | undefined;
    return type.fields.map((member, i) => (options.isCorruptColumn(member) ? text : (values?.[i] ?? null)));
  };
}
