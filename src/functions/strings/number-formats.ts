import { invalidParameterValue } from '../../errors/conditions/calls.ts';
import { invalidFormat } from '../../errors/conditions/strings.ts';
import { type Call, type Expr, literal } from '../../plan/expr.ts';
import { scaleOf } from '../../runtime/numbers/decimal.ts';
import { checkValueLength } from '../../runtime/strings/builder.ts';
import {
  type DecimalPattern,
  formatDoubleByPattern,
  formatExactByPattern,
  parseDecimalPattern,
} from '../../runtime/strings/decimal-pattern.ts';
import { memoize } from '../../runtime/strings/memoize.ts';
import { checkPrecision, formatPicture, parsePicture, pictureReader } from '../../runtime/strings/number-picture.ts';
import { compileTemplate } from '../../runtime/strings/printf.ts';
import { isDatetime } from '../../types/castability.ts';
import { decimalFor } from '../../types/coercion.ts';
import { decimalType, isFloating, isNumeric, STRING } from '../../types/data-type.ts';
import { literalText } from '../constants.ts';
import { defineScalar, overload, type ScalarOverload } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { ANY, ANY_DECIMAL, exactly, NUMERIC_OR_NULL, STRING_OR_NULL, typeClass } from '../type-classes.ts';

function readingNumber(lenient: boolean): ScalarOverload {
  return overload({
    args: [STRING, STRING],
    constants: [1],
    returns(args) {
      const format = literalText(args[1]);
      if (format === undefined) return decimalType(10, 0);
      const picture = parsePicture(format);
      checkPrecision(picture, format);
      return decimalType(picture.precision, picture.scale);
    },
    prepare() {
      const readerOf = memoize((format) => pictureReader(parsePicture(format)));
      return (text, format) => {
        const unscaled = readerOf(format)(text);
        if (unscaled !== null || lenient) return unscaled;
        throw invalidFormat.variant('MISMATCH_INPUT', format, `'${text}' does not fit it; try_to_number gives NULL`);
      };
    },
  });
}

export const toNumber = defineScalar({
  name: 'to_number',
  parameters: ['text', 'format'],
  summary:
    'Reads a decimal in a constant format: `9` for a digit, `0` for one that must be there, `.` or `D`, `,` or `G`, ' +
    '`$`, `S` for either sign, `MI` for a minus, and `PR` at the end for angle brackets around a negative number.',
  examples: [{ sql: "SELECT to_number('-$1,250.5', 'S$9,999.99')", result: '-1250.50' }],
  overloads: [readingNumber(false)],
});

export const tryToNumber = defineScalar({
  name: 'try_to_number',
  parameters: ['text', 'format'],
  summary: 'As `to_number`, but text that does not fit the format gives NULL.',
  examples: [{ sql: "SELECT try_to_number('1250', '999')", result: 'NULL' }],
  overloads: [readingNumber(true)],
});

function formatBinary([bytes, format]: readonly Expr[], binder: Binder): Expr {
  const name = binder.constant(format);
  if (name === 'hex' || name === 'base64') return binder.call(name, [bytes]);
  if (name === 'utf-8') return binder.call('decode', [bytes, literal(name, STRING)]);
  const problem = "the format of a binary must be the constant 'hex', 'base64' or 'utf-8'";
  throw invalidParameterValue.variant('BINARY_FORMAT', binder.calledAs, problem);
}

/** Spark names the column after the function that does the work, unless the call used the alias. */
function binaryLabel([bytes, format]: readonly string[], calledAs: string): string {
  const [name, args] = format === 'utf-8' ? ['decode', `${bytes}, ${format}`] : [format, bytes];
  return `${calledAs === 'to_char' ? name : calledAs}(${args})`;
}

export const toChar = defineScalar({
  name: 'to_char',
  aliases: ['to_varchar'],
  parameters: ['value', 'format'],
  summary:
    'Writes a number in a format of `to_number`, with `#` for digits that do not fit; a date or timestamp as ' +
    '`date_format` does; or a binary as `hex`, `base64` or `utf-8`.',
  examples: [
    { sql: "SELECT to_char(-1250.5, '$9,999.00MI')", result: '$1,250.50-' },
    { sql: "SELECT to_char(X'6A616D', 'hex')", result: '6A616D' },
  ],
  display: (args) => `to_char(${args.join(', ')})`,
  overloads: [
    overload({
      args: [typeClass<bigint>('numeric', isNumeric, ...ANY_DECIMAL.fallbacks), STRING],
      constants: [1],
      coerce(args, binder) {
        const [value, format] = [args[0], literalText(args[1])];
        if (format !== undefined) parsePicture(format);
        return isNumeric(value.type) ? args.with(0, binder.cast(value, decimalFor(value.type))) : args;
      },
      returns: STRING,
      prepare({ args }) {
        const [pictureOf, scale] = [memoize(parsePicture), scaleOf(args[0].type)];
        return (unscaled, format) => formatPicture({ unscaled, scale }, pictureOf(format));
      },
    }),
    overload({
      args: [typeClass('a date or timestamp', isDatetime), STRING],
      display: (args) => `date_format(${args.join(', ')})`,
      rewrite: (args, binder) => binder.call('date_format', args),
    }),
    overload({ args: [exactly('binary'), STRING], display: binaryLabel, rewrite: formatBinary }),
  ],
});

const GROUPED = '#,##0';

function numberWriter({ args: [{ type }] }: Call): (value: number | bigint, pattern: DecimalPattern) => string {
  if (isFloating(type)) return (value, pattern) => formatDoubleByPattern(value as number, pattern);
  return (value, pattern) => formatExactByPattern({ unscaled: BigInt(value), scale: scaleOf(type) }, pattern);
}

export const formatNumber = defineScalar({
  name: 'format_number',
  parameters: ['value', 'placesOrPattern'],
  summary:
    "Writes a number with thousands separators and that many decimal places, or in a pattern of Java's " +
    '`DecimalFormat`. Ties round to even.',
  examples: [
    { sql: 'SELECT format_number(1250.456, 2)', result: '1,250.46' },
    { sql: "SELECT format_number(0.125, '0.0%')", result: '12.5%' },
  ],
  overloads: [
    overload({
      args: [NUMERIC_OR_NULL, exactly<number>('int')],
      returns: STRING,
      prepare(call) {
        const [write, grouped] = [numberWriter(call), parseDecimalPattern(GROUPED)];
        return (value, places) => {
          checkValueLength(places);
          return places < 0 ? null : write(value, { ...grouped, minFraction: places, maxFraction: places });
        };
      },
    }),
    overload({
      args: [NUMERIC_OR_NULL, STRING_OR_NULL],
      returns: STRING,
      prepare(call) {
        const [write, patternOf] = [numberWriter(call), memoize(parseDecimalPattern)];
        return (value, pattern) => write(value, patternOf(pattern || GROUPED));
      },
    }),
  ],
});

export const formatString = defineScalar({
  name: 'format_string',
  aliases: ['printf'],
  parameters: ['template', 'values'],
  summary:
    "Fills a template of Java's `Formatter`, with the conversions `s`, `b`, `c`, `d`, `o`, `x`, `e`, `f` and `g`.",
  examples: [{ sql: "SELECT format_string('%03d: %-4s %.2f', 7, 'tea', 2.5D)", result: '007: tea  2.50' }],
  overloads: [
    overload({
      args: [STRING],
      rest: ANY,
      returns: STRING,
      nulls: 'handle',
      nullable: ([template]) => template.nullable,
      prepare({ args }) {
        const types = args.slice(1).map(({ type }) => type);
        const compile = memoize((template) => compileTemplate(template, types));
        return (template, ...values) => (template === null ? null : compile(template)(values));
      },
    }),
  ],
});
