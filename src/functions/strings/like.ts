import type { Block } from '../../emit/block.ts';
import { ALWAYS, and, bind, type Code, js } from '../../emit/code.ts';
import { datumOf, type Utf8 } from '../../emit/value.ts';
import { invalidEscapeChar } from '../../errors/conditions/strings.ts';
import { type Expr, literal } from '../../plan/expr.ts';
import { fixedParts, hasSingleWildcard, matchesLike, parseLike } from '../../runtime/strings/like.ts';
import { memoize } from '../../runtime/strings/memoize.ts';
import { Needle, NOT_FOUND } from '../../runtime/strings/needle.ts';
import { BOOLEAN, STRING } from '../../types/data-type.ts';
import { defineScalar, overload } from '../scalar.ts';
import { byteCount, sliceOf, spread } from './slices.ts';

const BACKSLASH = literal('\\', STRING);

/** A pattern with more parts than this is not worth its code and indexes. */
const MAX_INLINE_PARTS = 16;

function escapeCharacterOf(arg: Expr): string {
  if (arg.kind === 'literal' && typeof arg.value === 'string' && arg.value.length === 1) return arg.value;
  throw invalidEscapeChar();
}

/** Tests the two ends, and then finds each inner part after the one before. */
function matchParts(text: Utf8, parts: readonly Buffer[], block: Block): Code {
  const [prefix, suffix] = [parts[0], parts[parts.length - 1]];
  const needle = (part: Buffer): Code => bind(Needle.indexed(part), 'needle');
  const starts = prefix.length === 0 ? ALWAYS : js`${needle(prefix)}.isPrefixOf(${spread(text)})`;
  if (parts.length === 1) return and(js`${byteCount(text)} === ${bind(prefix.length)}`, starts);
  const at = block.variable('at', js`${text.start} + ${bind(prefix.length)}`);
  const ends = suffix.length === 0 ? ALWAYS : js`${needle(suffix)}.isSuffixOf(${text.bytes}, ${at}, ${text.end})`;
  const innerEnd = js`${text.end} - ${bind(suffix.length)}`;
  const inner = parts
    .slice(1, -1)
    .filter((part) => part.length > 0)
    .map((part) => {
      const found = js`(${at} = ${needle(part)}.find(${text.bytes}, ${at}, ${innerEnd})) !== ${NOT_FOUND}`;
      return js`(${found} && (${at} += ${bind(part.length)}, true))`;
    });
  return and(starts, ends, ...inner);
}

export const like = defineScalar({
  name: 'like',
  parameters: ['text', 'pattern', 'escape'],
  summary: 'Whether the whole text fits a pattern in which `%` stands for any text and `_` for one character.',
  examples: [
    { sql: "SELECT like('firesteel', 'f_re%l')", result: 'true' },
    { sql: "SELECT 'half' LIKE '%!%' ESCAPE '!'", result: 'false' },
  ],
  display: ([text, pattern, mark]) => `${text} LIKE ${pattern}${mark === BACKSLASH.value ? '' : ` ESCAPE '${mark}'`}`,
  overloads: [
    overload({
      args: [STRING, STRING, STRING],
      defaults: [BACKSLASH],
      coerce: (args) => args.with(2, literal(escapeCharacterOf(args[2]), STRING)),
      returns: BOOLEAN,
      emit(args, site) {
        const [, pattern, mark] = site.call.args;
        const parse = memoize((written) => parseLike(written, escapeCharacterOf(mark)));
        const text = sliceOf(args, site);
        if (pattern.kind !== 'literal') return js`${matchesLike}(${parse}(${datumOf(args[1])}), ${spread(text)})`;
        const parsed = parse(pattern.value as string);
        const [parts, matches] = [fixedParts(parsed), js`${matchesLike}(${bind(parsed, 'pattern')}, ${spread(text)})`];
        if (parts.length > MAX_INLINE_PARTS) return matches;
        // Taking each `_` for a `%` is much faster, and rules out most rows.
        return and(matchParts(text, parts, site.block), hasSingleWildcard(parsed) ? matches : ALWAYS);
      },
    }),
  ],
});

export const ilike = defineScalar({
  name: 'ilike',
  parameters: ['text', 'pattern', 'escape'],
  summary: 'As `like`, ignoring case.',
  examples: [{ sql: "SELECT ilike('Éclair', 'é%R')", result: 'true' }],
  display: ([text, pattern]) => `ilike(${text}, ${pattern})`,
  overloads: [
    overload({
      args: [STRING, STRING, STRING],
      defaults: [BACKSLASH],
      rewrite: ([text, pattern, mark], binder) =>
        binder.call('like', [binder.call('lower', [text]), binder.call('lower', [pattern]), mark]),
    }),
  ],
});
