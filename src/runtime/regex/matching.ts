import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { invalidRegexpReplace } from '../../errors/conditions/strings.ts';
import { nextIndex, takeCodePoints } from '../strings/code-points.ts';
import { memoize } from '../strings/memoize.ts';
import { type JavaRegex, translateRegex } from './translate.ts';

/** Gives the function that compiles the patterns of one call. */
export function regexCompiler(caller: string): (pattern: string) => JavaRegex {
  return memoize((pattern) => translateRegex(pattern, caller));
}

export function hasMatch({ regex }: JavaRegex, text: string): boolean {
  regex.lastIndex = 0;
  return regex.test(text);
}

export function firstMatch({ regex }: JavaRegex, text: string): RegExpExecArray | null {
  regex.lastIndex = 0;
  return regex.exec(text);
}

function nextMatch({ regex }: JavaRegex, text: string, previous: RegExpExecArray): RegExpExecArray | null {
  regex.lastIndex = previous[0] === '' ? nextIndex(text, previous.index) : previous.index + previous[0].length;
  return regex.exec(text);
}

export function allMatches(regex: JavaRegex, text: string): RegExpExecArray[] {
  const matches: RegExpExecArray[] = [];
  for (let match = firstMatch(regex, text); match; match = nextMatch(regex, text, match)) matches.push(match);
  return matches;
}

/** Splits into at most `limit` parts if that is positive. Empty parts at the end are kept. */
export function splitAround(regex: JavaRegex, text: string, limit: number): string[] {
  if (regex.plainText) return splitPlain(regex.plainText, text, limit);
  const parts: string[] = [];
  let from = 0;
  for (let match = firstMatch(regex, text); match && parts.length + 1 !== limit; ) {
    const end = match.index + match[0].length;
    if (end > 0) parts.push(text.slice(from, match.index));
    from = end;
    match = nextMatch(regex, text, match);
  }
  parts.push(text.slice(from));
  return parts;
}

function splitPlain(separator: string, text: string, limit: number): string[] {
  const parts: string[] = [];
  let from = 0;
  for (let at = text.indexOf(separator); at >= 0 && parts.length + 1 !== limit; at = text.indexOf(separator, from)) {
    parts.push(text.slice(from, at));
    from = at + separator.length;
  }
  parts.push(text.slice(from));
  return parts;
}

/** Replaces every match from the code point at `position`, counted from 1. */
export type Replacer = (regex: JavaRegex, text: string, replacement: string, position: number) => string;

export function createReplacer(): Replacer {
  let last: Readonly<{ regex: JavaRegex; replacement: string; template: string }> | undefined;
  return (regex, text, replacement, position) => {
    const kept = takeCodePoints(text, position - 1);
    if (position > 1 && kept === text) return text;
    const rest = text.slice(kept.length);
    if (last?.regex !== regex || last.replacement !== replacement) {
      // A faulty replacement is an error only once it is needed.
      if (!hasMatch(regex, rest)) return text;
      last = { regex, replacement, template: translateReplacement(regex, replacement) };
    }
    return kept + rest.replace(regex.regex, last.template);
  };
}

/** Turns Java's `$1`, `${name}` and backslash escapes into a template for `String.replace`. */
function translateReplacement({ groups, names }: JavaRegex, replacement: string): string {
  const reference = (group: number | undefined, written: string): string => {
    if (group === undefined || group >= groups.length) {
      throw invalidRegexpReplace(replacement, `${written} is not a group of the pattern`);
    }
    if (groups[group] > 99) throw unsupportedFeature('A replacement that refers to a group past the 99th');
    return group === 0 ? '$&' : `$${String(groups[group]).padStart(2, '0')}`;
  };
  const syntax = /\\(.?)|\$(\d+)|\$(?:\{(\w+)\})?/gs;
  return replacement.replace(syntax, (written, escaped?: string, digits?: string, name?: string) => {
    if (escaped === '') throw invalidRegexpReplace(replacement, 'it ends with a backslash');
    if (escaped !== undefined) return escaped === '$' ? '$$' : escaped;
    if (digits === undefined) return reference(names.get(name ?? ''), written);
    let used = 1;
    while (used < digits.length && Number(digits.slice(0, used + 1)) < groups.length) used++;
    return reference(Number(digits.slice(0, used)), written) + digits.slice(used);
  });
}
