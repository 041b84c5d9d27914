import { invalidParameterValue } from '../../errors/conditions/calls.ts';
import { literal } from '../../plan/expr.ts';
import { quoteIdentifier } from '../../runtime/postgres/names.ts';
import { checkValueLength } from '../../runtime/strings/builder.ts';
import { countCodePoints } from '../../runtime/strings/code-points.ts';
import { arrayType, BIGINT, BOOLEAN, STRING } from '../../types/data-type.ts';
import { anyNullable } from '../coerce.ts';
import { overload } from '../scalar.ts';
import { ANY } from '../type-classes.ts';
import { shown, toText } from './conversion.ts';
import { defineFunction, GIVES_TEXT } from './define.ts';

function quoteLiteral(text: string | null): string {
  return text === null ? 'NULL' : `${text.includes('\\') ? 'E' : ''}'${text.replace(/['\\]/g, '$&$&')}'`;
}

function parseIdentifier(text: string, strict: boolean): string[] {
  const part = /\s*(?:"((?:[^"]|"")+)"|([\p{L}_][\p{L}\d_$]*))\s*(\.?)/uy;
  const parts: string[] = [];
  for (let match = part.exec(text); match; match = part.exec(text)) {
    parts.push(match[1]?.replaceAll('""', '"') ?? match[2].toLowerCase());
    if (match[3]) continue;
    if (!strict || part.lastIndex === text.length) return parts;
    break;
  }
  throw invalidParameterValue('parse_ident', `${JSON.stringify(text.slice(0, 100))} is not a name`);
}

function format(template: string, values: readonly (string | null)[]): string {
  const refuse = (problem: string): Error => invalidParameterValue('format', problem);
  let next = 0;
  return template.replace(/%(?:(\d+)\$)?(-?)(\d*)(.?)/gs, (_, position, left, width, style) => {
    if (style === '%') return style;
    if (!/[sIL]/.test(style)) throw refuse('% must be followed by s, I, L or %');
    if (position) next = Number(position) - 1;
    const value = values[next++];
    if (value === undefined) throw refuse('there are too few values');
    if (style === 'I' && value === null) throw refuse('NULL cannot be a name');
    const text = style === 'L' ? quoteLiteral(value) : style === 'I' ? quoteIdentifier(value as string) : (value ?? '');
    checkValueLength(Number(width));
    const padding = ' '.repeat(Math.max(0, Number(width) - countCodePoints(text)));
    return left ? text + padding : padding + text;
  });
}

const SIZE_UNITS = ['bytes', 'kB', 'MB', 'GB', 'TB', 'PB'];

/** A unit is kept up to 10,239 of it. */
function prettySize(bytes: bigint): string {
  let [halves, unit] = [(bytes < 0n ? -bytes : bytes) * 2n, 0];
  for (; halves >= 20_479n && unit < SIZE_UNITS.length - 1; unit++) halves /= 1024n;
  return `${bytes < 0n ? '-' : ''}${(halves + 1n) / 2n} ${SIZE_UNITS[unit]}`;
}

export const quoting = [
  defineFunction(
    'quote_ident(name)',
    'A name as SQL, in double quotes if it needs them.',
    ["quote_ident('Order lines')", '"Order lines"'],
    overload({ args: [STRING], ...GIVES_TEXT, run: quoteIdentifier }),
  ),
  defineFunction(
    'quote_literal(value)',
    'A value as a string constant of SQL.',
    ["quote_literal('it''s')", "'it''s'"],
    overload({
      args: [ANY],
      coerce: ([value], binder) => [toText(value, binder)],
      ...GIVES_TEXT,
      run: (text) => quoteLiteral(text as string),
    }),
  ),
  defineFunction(
    'quote_nullable(value)',
    'As `quote_literal`, but NULL gives the word.',
    ['quote_nullable(12)', "'12'"],
    overload({
      args: [ANY],
      coerce: ([value], binder) => [toText(value, binder)],
      returns: STRING,
      nulls: 'handle',
      run: (text) => quoteLiteral(text as string | null),
    }),
  ),
  defineFunction(
    'parse_ident(name, strict)',
    'The parts of a dotted name. Unless `strict`, text after it is ignored.',
    [`parse_ident('"Sales".Orders')`, '["Sales","orders"]'],
    overload({
      args: [STRING, BOOLEAN],
      defaults: [literal(true, BOOLEAN)],
      returns: arrayType(STRING),
      nullable: anyNullable,
      run: parseIdentifier,
    }),
  ),
  defineFunction(
    'format(template, value)',
    'Puts values in the places of `%s`, `%I` (as a name) and `%L` (as a constant).',
    ["format('%I = %L', 'a b', 3)", `"a b" = '3'`],
    overload({
      args: [STRING],
      rest: ANY,
      coerce: (args, binder) => args.map((arg) => shown(arg, binder)),
      returns: STRING,
      nulls: 'handle',
      run: (template, ...values) => (template === null ? null : format(template, values as (string | null)[])),
    }),
  ),
  defineFunction(
    'pg_size_pretty(bytes)',
    'A number of bytes in a unit that suits it.',
    ['pg_size_pretty(123456789)', '118 MB'],
    overload({ args: [BIGINT], ...GIVES_TEXT, run: prettySize }),
  ),
];
