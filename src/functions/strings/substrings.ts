import type { Block } from '../../emit/block.ts';
import { type Code, js } from '../../emit/code.ts';
import type { Utf8 } from '../../emit/value.ts';
import { literal } from '../../plan/expr.ts';
import { afterOccurrence, beforeOccurrence, partEnd, partStart } from '../../runtime/strings/delimited.ts';
import { BINARY, INT, STRING } from '../../types/data-type.ts';
import { defineScalar, overload, type ScalarOverload } from '../scalar.ts';
import {
  afterCharacters,
  built,
  byteCount,
  characterCount,
  endingAt,
  intOf,
  needleOf,
  nonNegativeInt,
  sliceOf,
  spread,
  startingAt,
} from './slices.ts';

const TEXT_TYPES = [STRING, BINARY] as const;

function measuring(measure: (slice: Utf8) => Code): ScalarOverload[] {
  return TEXT_TYPES.map((type) =>
    overload({
      args: [type],
      returns: INT,
      emit: (args, site) => nonNegativeInt(measure(sliceOf(args, site)), site.block),
    }),
  );
}

export const length = defineScalar({
  name: 'length',
  aliases: ['len', 'char_length', 'character_length'],
  parameters: ['text'],
  summary: 'The number of code points in a string, or of bytes in a binary.',
  examples: [{ sql: "SELECT length('café')", result: '4' }],
  overloads: measuring(characterCount),
});

export const octetLength = defineScalar({
  name: 'octet_length',
  parameters: ['text'],
  summary: 'The number of bytes in a binary, or in the UTF-8 form of a string.',
  examples: [{ sql: "SELECT octet_length('café')", result: '5' }],
  overloads: measuring(byteCount),
});

export const bitLength = defineScalar({
  name: 'bit_length',
  parameters: ['text'],
  summary: 'Eight times `octet_length`.',
  examples: [{ sql: "SELECT bit_length('café')", result: '40' }],
  overloads: TEXT_TYPES.map((type) =>
    overload({
      args: [type],
      rewrite: (args, binder) => binder.call('*', [binder.call('octet_length', args), literal(8, INT)]),
    }),
  ),
});

/** Characters that would lie before the start of the text count towards `length`. */
function substringOf(text: Utf8, position: Code, length: Code, block: Block): Utf8 {
  const fromEnd = js`${characterCount(text)} + ${position}`;
  const skipped = block.constant('skipped', js`${position} > 0 ? ${position} - 1 : ${position} < 0 ? ${fromEnd} : 0`);
  const rest = startingAt(text, afterCharacters(text, skipped), block);
  return endingAt(rest, afterCharacters(rest, js`${length} + Math.min(${skipped}, 0)`), block);
}

const TO_THE_END = literal(2 ** 31 - 1, INT);

export const substring = defineScalar({
  name: 'substring',
  aliases: ['substr'],
  parameters: ['text', 'position', 'length'],
  summary: 'Up to `length` characters or bytes from `position`, counted from 1, or from -1 at the end.',
  examples: [
    { sql: "SELECT substring('firesteel', 5)", result: 'steel' },
    { sql: "SELECT substring('naïveté', -5, 3)", result: 'ïve' },
  ],
  overloads: TEXT_TYPES.map((type) =>
    overload({
      args: [type, INT, INT],
      defaults: [TO_THE_END],
      returns: type,
      emit: (args, site) =>
        substringOf(sliceOf(args, site), intOf(args[1], site.block), intOf(args[2], site.block), site.block),
    }),
  ),
});

export const left = defineScalar({
  name: 'left',
  parameters: ['text', 'length'],
  summary: 'The first `length` characters or bytes.',
  examples: [{ sql: "SELECT left('firesteel', 4)", result: 'fire' }],
  overloads: TEXT_TYPES.map((type) =>
    overload({
      args: [type, INT],
      returns: type,
      emit(args, site) {
        const text = sliceOf(args, site);
        return endingAt(text, afterCharacters(text, intOf(args[1], site.block)), site.block);
      },
    }),
  ),
});

export const right = defineScalar({
  name: 'right',
  parameters: ['text', 'length'],
  summary: 'The last `length` characters.',
  examples: [{ sql: "SELECT right('firesteel', 5)", result: 'steel' }],
  overloads: [
    overload({
      args: [STRING, INT],
      returns: STRING,
      emit(args, site) {
        const text = sliceOf(args, site);
        const skipped = js`${characterCount(text)} - ${intOf(args[1], site.block)}`;
        return startingAt(text, afterCharacters(text, skipped), site.block);
      },
    }),
  ],
});

export const overlay = defineScalar({
  name: 'overlay',
  parameters: ['text', 'replacement', 'position', 'length'],
  summary: 'Puts `replacement` in the place of `length` characters or bytes, by default as many as it has itself.',
  examples: [{ sql: "SELECT overlay('firesteel', 'wood', 5, 5)", result: 'firewood' }],
  overloads: TEXT_TYPES.map((type) =>
    overload({
      args: [type, type, INT, INT],
      defaults: [literal(-1, INT)],
      returns: type,
      emit(args, site) {
        const { block } = site;
        const [text, replacement] = [sliceOf(args, site), sliceOf(args, site, 1)];
        const [position, length] = [intOf(args[2], block), intOf(args[3], block)];
        const replaced = js`(${length} < 0 ? ${characterCount(replacement)} : ${length})`;
        const resumes = block.constant('position', js`${position} + ${replaced}`);
        const head = endingAt(text, afterCharacters(text, js`${position} - 1`), block);
        const parts = [head, replacement, substringOf(text, resumes, js`${2 ** 31 - 1}`, block)];
        return built(block, text.ascii && replacement.ascii, (builder) =>
          parts.reduce((at, part) => js`${builder}.append(${at}, ${spread(part)})`, js`0`),
        );
      },
    }),
  ),
});

export const splitPart = defineScalar({
  name: 'split_part',
  parameters: ['text', 'delimiter', 'part'],
  summary: 'One of the parts between plain delimiters, counted from 1, or from -1 at the end. Empty if there is none.',
  examples: [{ sql: "SELECT split_part('usr/local/bin', '/', -2)", result: 'local' }],
  overloads: [
    overload({
      args: [STRING, STRING, INT],
      returns: STRING,
      emit(args, site) {
        const [text, delimiter, part] = [sliceOf(args, site), needleOf(args, site, 1), intOf(args[2], site.block)];
        const rest = startingAt(text, js`${partStart}(${delimiter}, ${spread(text)}, ${part})`, site.block);
        return endingAt(rest, js`${partEnd}(${delimiter}, ${spread(rest)})`, site.block);
      },
    }),
  ],
});

export const substringIndex = defineScalar({
  name: 'substring_index',
  parameters: ['text', 'delimiter', 'count'],
  summary: 'The text before the `count`th delimiter, or after that many from the end if `count` is negative.',
  examples: [{ sql: "SELECT substring_index('usr/local/bin', '/', -2)", result: 'local/bin' }],
  overloads: [
    overload({
      args: [STRING, STRING, INT],
      returns: STRING,
      emit(args, site) {
        const [text, delimiter, count] = [sliceOf(args, site), needleOf(args, site, 1), intOf(args[2], site.block)];
        const start = js`${count} < 0 ? ${afterOccurrence}(${delimiter}, ${spread(text)}, -${count}) : ${text.start}`;
        const end = js`${count} < 0 ? ${text.end} : ${beforeOccurrence}(${delimiter}, ${spread(text)}, ${count})`;
        return endingAt(startingAt(text, start, site.block), end, site.block);
      },
    }),
  ],
});
