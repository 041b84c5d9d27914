import { distance } from 'fastest-levenshtein';
import { limitExceeded } from '../../errors/conditions/general.ts';
import { literal } from '../../plan/expr.ts';
import { hasSurrogatePair } from '../../runtime/strings/code-points.ts';
import { arrayType, INT, STRING } from '../../types/data-type.ts';
import { defineScalar, overload } from '../scalar.ts';
import { STRING_OR_NULL } from '../type-classes.ts';

const UTF16_UNITS = 0x10000;

/** The library compares UTF-16 units, so where code points take two, each distinct one is given a unit of its own. */
function editDistance(left: string, right: string): number {
  if (!hasSurrogatePair(left) && !hasSurrogatePair(right)) return distance(left, right);
  const units = new Map([...new Set(left + right)].map((character, i) => [character, String.fromCharCode(i)]));
  if (units.size > UTF16_UNITS) throw limitExceeded('The number of distinct characters in levenshtein', UTF16_UNITS);
  const recode = (text: string): string => Array.from(text, (character) => units.get(character)).join('');
  return distance(recode(left), recode(right));
}

export const levenshtein = defineScalar({
  name: 'levenshtein',
  parameters: ['left', 'right', 'threshold'],
  summary: 'The fewest insertions, deletions and replacements that turn one text into the other; -1 past `threshold`.',
  examples: [
    { sql: "SELECT levenshtein('steel', 'stale')", result: '3' },
    { sql: "SELECT levenshtein('steel', 'stale', 1)", result: '-1' },
  ],
  overloads: [
    overload({ args: [STRING, STRING], returns: INT, run: editDistance }),
    overload({
      args: [STRING, STRING, INT],
      returns: INT,
      run(left, right, threshold) {
        const edits = editDistance(left, right);
        return edits > threshold ? -1 : edits;
      },
    }),
  ],
});

/** The code of each letter from A. A vowel, 0, parts equal sounds; H and W, written -, do not. */
const SOUNDS = '0123012-02245501262301-202';

function soundOf(character: string): string {
  return /[a-z]/i.test(character) ? SOUNDS[(character.charCodeAt(0) & 0x1f) - 1] : '0';
}

function soundexOf(text: string): string {
  if (!/^[a-z]/i.test(text)) return text;
  let code = text[0].toUpperCase();
  let last = soundOf(text[0]);
  for (let i = 1; i < text.length && code.length < 4; i++) {
    const sound = soundOf(text[i]);
    if (sound === '-') continue;
    if (sound !== '0' && sound !== last) code += sound;
    last = sound;
  }
  return code.padEnd(4, '0');
}

export const soundex = defineScalar({
  name: 'soundex',
  parameters: ['text'],
  summary: 'The four-character Soundex code of an English word. Text that starts with no letter stays as it is.',
  examples: [{ sql: "SELECT soundex('firesteel')", result: 'F623' }],
  overloads: [overload({ args: [STRING_OR_NULL], returns: STRING, run: soundexOf })],
});

/** A full stop ends a sentence only before a space and something other than a small letter or a digit. */
const SENTENCE_END = /[!?。！？]+|\.["')\]]*\s+(?![\s\p{Ll}\p{Nd}])/u;
const WORD = /[\p{L}\p{Nd}](?:[\p{L}\p{M}\p{Nd}]|(?<=\p{L})[-_'".](?=\p{L})|(?<=\p{Nd})[,'".](?=\p{Nd}))*/gu;

function splitSentences(text: string): string[][] {
  const sentences = text.split(SENTENCE_END);
  if (sentences.at(-1)?.trim() === '') sentences.pop();
  return sentences.map((sentence) => sentence.match(WORD) ?? []);
}

export const sentences = defineScalar({
  name: 'sentences',
  parameters: ['text', 'language', 'country'],
  summary: 'Splits text into sentences, and each sentence into words. The rules are the same for every language.',
  examples: [{ sql: "SELECT sentences('Tea is ready. Any jam?')", result: '[["Tea","is","ready"],["Any","jam"]]' }],
  overloads: [
    overload({
      args: [STRING, STRING, STRING],
      defaults: [literal('', STRING), literal('', STRING)],
      returns: arrayType(arrayType(STRING, false), false),
      nulls: 'handle',
      run: (text) => (text === null ? null : splitSentences(text)),
    }),
  ],
});
