// Spark's date patterns, such as `yyyy-MM-dd HH:mm[:ss]`: their syntax, and the words that their fields use.
import { invalidDatetimePattern, legacyDatetime } from '../../errors/conditions/datetime.ts';
import { MONTH_NAMES, WEEKDAY_NAMES } from './calendar.ts';

/** A run of one letter. `y` is the year of the era, and becomes `u`, the signed year, in a pattern without `G`. */
export type PatternField = Readonly<{ kind: 'field'; letter: string; count: number }>;

/** `open` and `close` are the brackets of an optional section. */
export type PatternToken =
  PatternField | Readonly<{ kind: 'text'; text: string }> | Readonly<{ kind: 'open' | 'close' }>;

const LONGEST_RUN: ReadonlyMap<string, number> = new Map(
  Object.entries({ Fa: 1, dhHkKmsV: 2, D: 3, GMLEQqzO: 4, XxZ: 5, y: 6, S: 9 }).flatMap(([letters, count]) =>
    [...letters].map((letter) => [letter, count] as const),
  ),
);
const WEEK_BASED = 'YWwuec';
const NOT_FOR_PARSING = 'EFQq';
const PIECE = /'((?:[^']|'')*)'|([A-Za-z])\2*|./gs;

export function readPattern(pattern: string, use: 'format' | 'parse'): PatternToken[] {
  const pieces = [...pattern.matchAll(PIECE)];
  const hasEra = pieces.some(([, , letter]) => letter === 'G');
  let depth = 0;
  return pieces.map(([piece, quoted, letter]): PatternToken => {
    if (quoted !== undefined) return { kind: 'text', text: quoted === '' ? "'" : quoted.replaceAll("''", "'") };
    depth += piece === '[' ? 1 : piece === ']' ? -1 : 0;
    const problem = letter ? fieldProblem(letter, piece.length, use) : symbolProblem(piece, depth);
    if (problem) throw refusal(pattern, pieces, problem);
    if (letter) return { kind: 'field', letter: letter === 'y' && !hasEra ? 'u' : letter, count: piece.length };
    return piece === '[' ? { kind: 'open' } : piece === ']' ? { kind: 'close' } : { kind: 'text', text: piece };
  });
}

function fieldProblem(letter: string, count: number, use: 'format' | 'parse'): string | undefined {
  if (WEEK_BASED.includes(letter)) return `'${letter}' counts in weeks; use extract for that, or 'y' for the year`;
  const longest = LONGEST_RUN.get(letter);
  if (longest === undefined) return `'${letter}' is not a pattern letter; put plain text in single quotes`;
  if (use === 'parse' && NOT_FOR_PARSING.includes(letter)) return `'${letter}' can be written but not read`;
  const unfit = count > longest || (letter === 'V' && count === 1) || (letter === 'O' && count % 3 !== 1);
  return unfit ? `'${letter}' cannot stand ${count} times in a row` : undefined;
}

function symbolProblem(symbol: string, depth: number): string | undefined {
  if (depth < 0) return "a ']' has no '['";
  if (symbol === "'") return 'a quote is not closed';
  return '#{}'.includes(symbol) ? `'${symbol}' is reserved; put it in single quotes` : undefined;
}

/** Spark names the fault by whether its releases before 3.0 took the pattern. */
function refusal(pattern: string, pieces: readonly RegExpMatchArray[], problem: string): Error {
  if (pieces.some(([, , letter]) => letter === 'e' || letter === 'c')) {
    return legacyDatetime.variant('DATETIME_WEEK_BASED_PATTERN', pattern, problem);
  }
  const wasValid = pieces.every(([piece, , letter]) =>
    letter ? /^([GyMLdkHmsSEDFwWahKzZYu]+|X{1,3})$/.test(piece) : piece !== "'",
  );
  return wasValid
    ? legacyDatetime.variant('DATETIME_PATTERN_RECOGNITION', pattern, problem)
    : invalidDatetimePattern.variant('WITH_SUGGESTION', pattern, problem);
}

/** The words for a field's values, from its least; undefined where the field is a number or a zone. */
export function wordsOf({ letter, count }: PatternField): readonly string[] | undefined {
  const sized = (names: readonly string[]): string[] => names.map((name) => (count === 4 ? name : name.slice(0, 3)));
  switch (letter) {
    case 'G':
      return count === 4 ? ['Before Christ', 'Anno Domini'] : ['BC', 'AD'];
    case 'a':
      return ['AM', 'PM'];
    case 'E':
      return sized(WEEKDAY_NAMES);
    case 'M':
    case 'L':
      return count < 3 ? undefined : sized(MONTH_NAMES);
    case 'Q':
    case 'q':
      if (count < 3) return undefined;
      return ['1st', '2nd', '3rd', '4th'].map((nth) => (count === 4 ? `${nth} quarter` : `Q${nth[0]}`));
    default:
      return undefined;
  }
}

export function isZoneField({ letter }: PatternField): boolean {
  return 'VzOXxZ'.includes(letter);
}
