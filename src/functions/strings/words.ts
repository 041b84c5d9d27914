import { literal } from '../../plan/expr.ts';
import { arrayType, INT, STRING } from '../../types/data-type.ts';
import { defineScalar, overload } from '../scalar.ts';
import { STRING_OR_NULL } from './slices.ts';

function editDistance(left: string, right: string): number {
  const codePoints = Array.from(right, (character) => character.codePointAt(0));
  const costs = Array.from({ length: codePoints.length + 1 }, (_, i) => i);
  for (const character of left) {
    const codePoint = character.codePointAt(0);
    let diagonal = costs[0]++;
    for (let i = 0; i < codePoints.length; i++) {
      const above = costs[i + 1];
      costs[i + 1] = Math.min(above + 1, costs[i] + 1, diagonal + (codePoints[i] === codePoint ? 0 : 1));
      diagonal = above;
    }
  }
  return costs[codePoints.length];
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
        const distance = editDistance(left, right);
        return distance > threshold ? -1 : distance;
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
