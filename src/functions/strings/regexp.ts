import { datatypeMismatch, invalidParameterValue } from '../../errors/conditions/calls.ts';
import { literal } from '../../plan/expr.ts';
import {
  allMatches,
  createReplacer,
  firstMatch,
  hasMatch,
  regexCompiler,
  splitAround,
} from '../../runtime/regex/matching.ts';
import type { JavaRegex } from '../../runtime/regex/translate.ts';
import { countCodePoints } from '../../runtime/strings/code-points.ts';
import { arrayType, BOOLEAN, INT, STRING } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import { anyNullable } from '../coerce.ts';
import { defineScalar, overload } from '../scalar.ts';
import { readingText, type TextKernel } from './slices.ts';

/** Implements a function whose first arguments are a text and a pattern. */
function withRegex(
  kernel: (regex: JavaRegex, text: string, option: number) => Datum,
): TextKernel<[pattern: string, option?: number]> {
  return readingText(({ name }) => {
    const compile = regexCompiler(name);
    return (text, pattern: string, option = 0) => kernel(compile(pattern), text, option);
  });
}

/** A group that took no part in the match is empty. */
function groupText(caller: string, { groups }: JavaRegex, match: RegExpExecArray, group: number): string {
  if (group >= 0 && group < groups.length) return match[groups[group]] ?? '';
  const problem = `the group must be between 0 and ${groups.length - 1}, but is ${group}`;
  throw invalidParameterValue.variant('REGEX_GROUP_INDEX', caller, problem);
}

export const rlike = defineScalar({
  name: 'rlike',
  aliases: ['regexp', 'regexp_like'],
  parameters: ['text', 'pattern'],
  summary: "Whether a regular expression, in Java's syntax, matches anywhere in the text.",
  examples: [{ sql: "SELECT rlike('Route 66', '(?i)^route [0-9]+$')", result: 'true' }],
  display: (args, calledAs) => `${calledAs.toUpperCase()}(${args.join(', ')})`,
  overloads: [overload({ args: [STRING, STRING], returns: BOOLEAN, nullable: anyNullable, ...withRegex(hasMatch) })],
});

export const regexpExtract = defineScalar({
  name: 'regexp_extract',
  parameters: ['text', 'pattern', 'group'],
  summary: 'A group of the first match, by default group 1; group 0 is the whole match. Empty if nothing matches.',
  examples: [{ sql: "SELECT regexp_extract('tea=3, jam=5', '([a-z]+)=([0-9])', 2)", result: '3' }],
  overloads: [
    overload({
      args: [STRING, STRING, INT],
      defaults: [literal(1, INT)],
      returns: STRING,
      nullable: anyNullable,
      ...withRegex((regex, text, group) => {
        const match = firstMatch(regex, text);
        return match ? groupText('regexp_extract', regex, match, group) : '';
      }),
    }),
  ],
});

export const regexpExtractAll = defineScalar({
  name: 'regexp_extract_all',
  parameters: ['text', 'pattern', 'group'],
  summary: 'A group of every match, by default group 1; group 0 is the whole match.',
  examples: [{ sql: "SELECT regexp_extract_all('tea=3, jam=5', '([a-z]+)=')", result: '["tea","jam"]' }],
  overloads: [
    overload({
      args: [STRING, STRING, INT],
      defaults: [literal(1, INT)],
      returns: arrayType(STRING),
      nullable: anyNullable,
      ...withRegex((regex, text, group) =>
        allMatches(regex, text).map((match) => groupText('regexp_extract_all', regex, match, group)),
      ),
    }),
  ],
});

export const regexpSubstr = defineScalar({
  name: 'regexp_substr',
  parameters: ['text', 'pattern'],
  summary: 'The first match, or NULL if there is none or it is empty.',
  examples: [{ sql: "SELECT regexp_substr('Route 66, exit 9', '[0-9]+')", result: '66' }],
  overloads: [
    overload({
      args: [STRING, STRING],
      returns: STRING,
      ...withRegex((regex, text) => firstMatch(regex, text)?.[0] || null),
    }),
  ],
});

export const regexpCount = defineScalar({
  name: 'regexp_count',
  parameters: ['text', 'pattern'],
  summary: 'The number of matches.',
  examples: [{ sql: "SELECT regexp_count('Route 66, exit 9', '[0-9]+')", result: '2' }],
  overloads: [
    overload({
      args: [STRING, STRING],
      returns: INT,
      nullable: anyNullable,
      ...withRegex((regex, text) => allMatches(regex, text).length),
    }),
  ],
});

export const regexpInstr = defineScalar({
  name: 'regexp_instr',
  parameters: ['text', 'pattern', 'group'],
  summary: 'The position of the first match, counting from 1, or 0 if there is none. As in Spark, `group` is ignored.',
  examples: [{ sql: "SELECT regexp_instr('Route 66', '[0-9]')", result: '7' }],
  overloads: [
    overload({
      args: [STRING, STRING, INT],
      defaults: [literal(0, INT)],
      returns: INT,
      nullable: anyNullable,
      ...withRegex((regex, text) => {
        const match = firstMatch(regex, text);
        return match ? countCodePoints(text.slice(0, match.index)) + 1 : 0;
      }),
    }),
  ],
});

export const regexpReplace = defineScalar({
  name: 'regexp_replace',
  parameters: ['text', 'pattern', 'replacement', 'position'],
  summary: 'Replaces each match from a constant position on. In the replacement, `$1` stands for group 1.',
  examples: [{ sql: "SELECT regexp_replace('tea=3, jam=5', '([a-z]+)=([0-9])', '$2 $1')", result: '3 tea, 5 jam' }],
  overloads: [
    overload({
      args: [STRING, STRING, STRING, INT],
      defaults: [literal(1, INT)],
      constants: [3],
      coerce(args, binder) {
        const position = binder.constant(args[3]);
        if (typeof position !== 'number' || position > 0) return args;
        throw datatypeMismatch.variant('VALUE_OUT_OF_RANGE', binder.calledAs, 'the position must be positive');
      },
      returns: STRING,
      nullable: anyNullable,
      ...readingText(({ name }) => {
        const [compile, replace] = [regexCompiler(name), createReplacer()];
        return (text, pattern: string, replacement: string, position: number) =>
          replace(compile(pattern), text, replacement, position);
      }),
    }),
  ],
});

function splitCodePoints(text: string, limit: number): string[] {
  const codePoints = text === '' ? [''] : [...text];
  if (limit <= 0 || limit >= codePoints.length) return codePoints;
  return [...codePoints.slice(0, limit - 1), codePoints.slice(limit - 1).join('')];
}

export const split = defineScalar({
  name: 'split',
  aliases: ['string_split'],
  parameters: ['text', 'pattern', 'limit'],
  summary: 'The parts between the matches of a regular expression: at most `limit` of them, if that is positive.',
  examples: [
    { sql: "SELECT split('tea, jam;bread', '[,;] *')", result: '["tea","jam","bread"]' },
    { sql: "SELECT split('usr/local/bin', '/', 2)", result: '["usr","local/bin"]' },
  ],
  overloads: [
    overload({
      args: [STRING, STRING, INT],
      defaults: [literal(-1, INT)],
      returns: arrayType(STRING, false),
      nullable: anyNullable,
      ...withRegex((regex, text, limit) =>
        regex.plainText === '' ? splitCodePoints(text, limit) : splitAround(regex, text, limit),
      ),
    }),
  ],
});
