import { invalidFormat } from '../../errors/conditions/strings.ts';
import { stringToBytes } from '../utf8.ts';
import { skipCharacters } from './slices.ts';

const ANY_RUN = -1;
const ANY_CHARACTER = -2;
const PATTERN_END = -3;

/** A LIKE pattern as the bytes that must match, with a negative number for each wildcard. */
export type LikePattern = readonly number[];

export function parseLike(pattern: string, escapeCharacter: string): LikePattern {
  const tokens: number[] = [];
  let escaping = false;
  for (const character of pattern) {
    const isWildcard = character === '%' || character === '_';
    if (escaping && !isWildcard && character !== escapeCharacter) {
      throw invalidFormat.variant('ESC_IN_THE_MIDDLE', pattern, `the escape character cannot precede '${character}'`);
    }
    if (!escaping && character === escapeCharacter) {
      escaping = true;
      continue;
    }
    if (isWildcard && !escaping) tokens.push(character === '%' ? ANY_RUN : ANY_CHARACTER);
    else if (character < '\x80') tokens.push(character.charCodeAt(0));
    else tokens.push(...stringToBytes(character));
    escaping = false;
  }
  if (escaping) throw invalidFormat.variant('ESC_AT_THE_END', pattern, 'it ends with the escape character');
  return tokens;
}

export function hasSingleWildcard(pattern: LikePattern): boolean {
  return pattern.includes(ANY_CHARACTER);
}

/** The fixed texts before, between and after the wildcards. */
export function fixedParts(pattern: LikePattern): Buffer[] {
  const parts: number[][] = [[]];
  for (const token of pattern) {
    if (token < 0) parts.push([]);
    else parts[parts.length - 1].push(token);
  }
  return parts.map((part) => Buffer.from(part));
}

/** On a mismatch only the latest `%` takes more text, which is enough and rules out exponential time. */
export function matchesLike(pattern: LikePattern, bytes: Uint8Array, start: number, end: number): boolean {
  let next = 0;
  let afterRun = -1;
  let runEnd = start;
  for (let at = start; at < end; ) {
    const token = next < pattern.length ? pattern[next] : PATTERN_END;
    next++;
    if (token === bytes[at]) {
      at++;
    } else if (token === ANY_CHARACTER) {
      at = skipCharacters(bytes, at, end, 1);
    } else if (token === ANY_RUN) {
      if (next === pattern.length) return true;
      afterRun = next;
      runEnd = at;
    } else {
      if (afterRun < 0) return false;
      runEnd = skipCharacters(bytes, runEnd, end, 1);
      const wanted = pattern[afterRun];
      if (wanted >= 0) while (runEnd < end && bytes[runEnd] !== wanted) runEnd++;
      at = runEnd;
      next = afterRun;
    }
  }
  while (next < pattern.length && pattern[next] === ANY_RUN) next++;
  return next === pattern.length;
}
