import { invalidParameterValue } from '../../errors/conditions/calls.ts';
import { literal } from '../../plan/expr.ts';
import { groupsOf, posixCompiler, similarToRegex } from '../../runtime/postgres/regex.ts';
import { allMatches, firstMatch, hasMatch } from '../../runtime/regex/matching.ts';
import type { JavaRegex } from '../../runtime/regex/translate.ts';
import { countCodePoints } from '../../runtime/strings/code-points.ts';
import { arrayType, BOOLEAN, type DataType, INT, STRING } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import { anyNullable } from '../coerce.ts';
import { overload, type ScalarOverload } from '../scalar.ts';

import { defineFunction, defineSetFunction, GIVES_TEXT, rewriting } from './define.ts';
import { SUBSTRINGS } from './strings.ts';

const TEXTS = arrayType(STRING);
const NO_FLAGS = [literal('', STRING)];

/** An overload of a text, a pattern and optional flags. */
function matching(returns: DataType, find: (regex: JavaRegex, text: string, flags: string) => Datum): ScalarOverload {
  return overload({
    args: [STRING, STRING, STRING],
    defaults: NO_FLAGS,
    returns,
    prepare({ name }) {
      const compile = posixCompiler(name);
      return (text, pattern, flags) => find(compile(pattern, flags), text, flags);
    },
  });
}

/** An overload of a text and a pattern, with no flags. */
function searching(returns: DataType, find: (regex: JavaRegex, text: string) => Datum): ScalarOverload {
  return overload({
    args: [STRING, STRING],
    returns,
    prepare({ name }) {
      const compile = posixCompiler(name);
      return (text, pattern) => find(compile(pattern), text);
    },
  });
}

function matchesFor(regex: JavaRegex, text: string, flags: string): RegExpExecArray[] {
  if (flags.includes('g')) return allMatches(regex, text);
  const match = firstMatch(regex, text);
  return match ? [match] : [];
}

/** The groups of a match, or the whole of it if the pattern has none. */
function captured(regex: JavaRegex, match: RegExpExecArray): (string | null)[] {
  return regex.groups.length > 1 ? groupsOf(regex, match) : [match[0]];
}

function firstCaptured(regex: JavaRegex, text: string): (string | null)[] | null {
  const match = firstMatch(regex, text);
  return match && captured(regex, match);
}

function replaced(regex: JavaRegex, text: string, replacement: string, flags: string): string {
  let [result, end] = ['', 0];
  for (const match of matchesFor(regex, text, flags)) {
    const expand = (_: string, code: string): string =>
      code === '\\' ? code : code === '&' ? match[0] : (match[regex.groups[Number(code)]] ?? '');
    result += text.slice(end, match.index) + replacement.replace(/\\([1-9&\\])/g, expand);
    end = match.index + match[0].length;
  }
  return result + text.slice(end);
}

/** An empty match splits nothing at either end of the text, or right after another match. */
function split(regex: JavaRegex, text: string): string[] {
  const parts: string[] = [];
  let start = 0;
  for (const { 0: found, index } of allMatches(regex, text)) {
    if (found === '' && (index === start || index === text.length)) continue;
    parts.push(text.slice(start, index));
    start = index + found.length;
  }
  parts.push(text.slice(start));
  return parts;
}

export const regexps = [
  defineFunction(
    'regexp_like | ~(text, pattern, flags)',
    'Whether a regular expression matches anywhere in the text.',
    ["'harbour' ~ '^h[[:alpha:]]+$'", 'true'],
    matching(BOOLEAN, hasMatch),
  ),
  defineFunction(
    '~*(text, pattern)',
    'As `~`, ignoring case.',
    ["'Harbour' ~* '^h'", 'true'],
    rewriting([STRING, STRING], (args, binder) => binder.call('pg_catalog.~', [...args, literal('i', STRING)])),
  ),
  defineFunction(
    'similar_to_escape(pattern, escape)',
    'The regular expression for a pattern of SIMILAR TO.',
    ["'abc' SIMILAR TO '%(b|d)_'", 'true'],
    overload({
      args: [STRING, STRING],
      defaults: [literal('\\', STRING)],
      ...GIVES_TEXT,
      run(pattern, escapeCharacter) {
        if ([...escapeCharacter].length > 1)
          throw invalidParameterValue('SIMILAR TO', 'the escape must be one character');
        return similarToRegex(pattern, escapeCharacter);
      },
    }),
  ),
  defineFunction(
    'substring(text, start, length)',
    'As `substr`. With a pattern in place of the start, what its first group matches, or else all that it matches.',
    ["substring('order 66 of 90' FROM '[0-9]+')", '66'],
    ...SUBSTRINGS,
    searching(STRING, (regex, text) => firstCaptured(regex, text)?.[0] ?? null),
  ),
  defineFunction(
    'regexp_replace(text, pattern, replacement, flags)',
    'Replaces the first match, or with the flag `g` all. In the replacement `\\1` is a group and `\\&` the match.',
    ["regexp_replace('a1b2', '([0-9])', '<\\1>')", 'a<1>b2'],
    overload({
      args: [STRING, STRING, STRING, STRING],
      defaults: NO_FLAGS,
      returns: STRING,
      nullable: anyNullable,
      prepare() {
        const compile = posixCompiler('regexp_replace');
        return (text, pattern, replacement, flags) => replaced(compile(pattern, flags), text, replacement, flags);
      },
    }),
  ),
  defineFunction(
    'regexp_substr(text, pattern)',
    'The first match, or NULL if there is none.',
    ["regexp_substr('ab12', '[[:digit:]]+')", '12'],
    searching(STRING, (regex, text) => firstMatch(regex, text)?.[0] ?? null),
  ),
  defineFunction(
    'regexp_count(text, pattern)',
    'How many matches there are.',
    ["regexp_count('a1b2', '[[:digit:]]')", '2'],
    searching(INT, (regex, text) => allMatches(regex, text).length),
  ),
  defineFunction(
    'regexp_instr(text, pattern)',
    'Where the first match starts, from 1, or 0.',
    ["regexp_instr('ab1', '[[:digit:]]')", '3'],
    searching(INT, (regex, text) => {
      const match = firstMatch(regex, text);
      return match ? countCodePoints(text.slice(0, match.index)) + 1 : 0;
    }),
  ),
  defineFunction(
    'regexp_match(text, pattern, flags)',
    'The groups of the first match, or NULL if there is none.',
    ["regexp_match('k=v', '(.)=(.)')", '["k","v"]'],
    matching(TEXTS, firstCaptured),
  ),
  defineSetFunction(
    'regexp_matches(text, pattern, flags)',
    'A row with the groups of the first match, or with the flag `g` of each match.',
    ["regexp_matches('a1b2', '[0-9]', 'g')", '["1"]\n["2"]'],
    matching(arrayType(TEXTS), (regex, text, flags) =>
      matchesFor(regex, text, flags).map((match) => captured(regex, match)),
    ),
  ),
  defineFunction(
    'regexp_split_to_array(text, pattern, flags)',
    'The parts between the matches.',
    ["regexp_split_to_array('a, b,c', ', *')", '["a","b","c"]'],
    matching(TEXTS, split),
  ),
  defineSetFunction(
    'regexp_split_to_table(text, pattern, flags)',
    'A row for each part between the matches.',
    ["regexp_split_to_table('a  b', ' +')", 'a\nb'],
    matching(TEXTS, split),
  ),
];
