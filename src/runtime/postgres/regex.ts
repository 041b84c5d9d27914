// PostgreSQL's regular expressions are rewritten in Java's syntax, which the engine already runs.
import { invalidParameterValue } from '../../errors/conditions/calls.ts';
import { regexCompiler } from '../regex/matching.ts';
import type { JavaRegex } from '../regex/translate.ts';
import { memoize } from '../strings/memoize.ts';

const CLASSES = new Map(
  Object.entries({
    alpha: '\\p{L}',
    alnum: '\\p{L}0-9',
    word: '\\p{L}0-9_',
    upper: '\\p{Lu}',
    lower: '\\p{Ll}',
    digit: '0-9',
    xdigit: '0-9A-Fa-f',
    space: '\\s',
    blank: ' \\t',
    punct: '\\p{Punct}',
    cntrl: '\\p{Cntrl}',
    graph: '\\p{Graph}',
    print: '\\p{Print}',
  }),
);
const ESCAPES = new Map(
  Object.entries({ m: '\\b(?=\\w)', M: '\\b(?<=\\w)', y: '\\b', Y: '\\B', Z: '\\z', b: '\\x08', B: '\\\\' }),
);
/** An escape, a bracket expression, a dollar sign, or a brace that starts no count. */
const PIECE = /\\(.)|\[(\^?)(\]?(?:\[:\w+:\]|\\.|[^\]\\])*)\]|\$|\{(?!\d)/gs;

/** `flags` are those of `regexp_replace`. `g` is left to the caller. */
export function posixCompiler(caller: string): (pattern: string, flags?: string) => JavaRegex {
  const compile = regexCompiler(caller);
  const byFlags = memoize((flags) => {
    const [unknown] = /[^gicnms]/.exec(flags) ?? [];
    if (unknown) throw invalidParameterValue(caller, `the flag ${unknown} is not one of g, i, c, n, m and s`);
    const byLines = /[nm][^s]*$/.test(flags);
    const modes = `(?d${byLines ? 'm' : 's'}${/i[^c]*$/.test(flags) ? 'iu' : ''})`;
    return memoize((pattern) => compile(modes + toJava(pattern, byLines, caller)));
  });
  return (pattern, flags = '') => byFlags(flags)(pattern);
}

function toJava(pattern: string, byLines: boolean, caller: string): string {
  const member = (piece: string, name: string | undefined): string => {
    if (name === undefined) return piece.length > 1 ? piece : `\\${piece}`;
    const members = CLASSES.get(name);
    if (!members) throw invalidParameterValue(caller, `there is no character class [:${name}:]`);
    return members;
  };
  return pattern.replace(PIECE, (piece, escaped?: string, negation?: string, members?: string) => {
    if (escaped !== undefined) return ESCAPES.get(escaped) ?? piece;
    if (members !== undefined) return `[${negation}${members.replace(/\[:(\w+):\]|\\.|[[\]&]/gs, member)}]`;
    return piece === '{' ? '\\{' : byLines ? piece : '\\z';
  });
}

/** What each pair of parentheses matched. */
export function groupsOf({ groups }: JavaRegex, match: RegExpExecArray): (string | null)[] {
  return groups.slice(1).map((group) => match[group] ?? null);
}

/** The regular expression that a pattern of SIMILAR TO stands for. */
export function similarToRegex(pattern: string, escapeCharacter: string): string {
  let [regex, escaped, inBrackets] = ['', false, false];
  for (const char of pattern) {
    if (escaped) regex += `\\${char}`;
    else if (char === escapeCharacter) regex += '';
    else if (inBrackets) regex += char === '\\' ? '\\\\' : char;
    else regex += char === '%' ? '.*' : char === '_' ? '.' : '.^$\\'.includes(char) ? `\\${char}` : char;
    if (!escaped && (char === '[' || char === ']')) inBrackets = char === '[';
    escaped = !escaped && char === escapeCharacter;
  }
  return `^(?:${regex})$`;
}
