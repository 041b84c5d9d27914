import { unlessNull } from '../../emit/branches.ts';
import { ALWAYS, js, not } from '../../emit/code.ts';
import { typed, type Value } from '../../emit/value.ts';
import { invalidArrayIndex } from '../../errors/conditions/collections.ts';
import { literal } from '../../plan/expr.ts';
import { writeBytesReversed, writeCharactersReversed } from '../../runtime/strings/reverse.ts';
import { arrayType, BINARY, INT, STRING } from '../../types/data-type.ts';
import { anyNullable, coerce, typeOfFirst } from '../coerce.ts';
import { concatenate } from '../collections/members.ts';
import { arrayOf, type List, TYPED_ARRAY } from '../collections/typing.ts';
import { defineScalar, type EmitSite, overload } from '../scalar.ts';
import { typeClass } from '../type-classes.ts';
import { built, byteCount, intOf, sliceOf, spread } from './slices.ts';

const STRINGS = arrayOf<string>('strings', ({ kind }) => kind === 'string', arrayType(STRING));
const STRING_OR_STRINGS = typeClass<string | readonly (string | null)[]>(
  'a string or an array of strings',
  (type) => type.kind === 'string' || STRINGS.accepts(type),
  STRING,
  arrayType(STRING),
);

export const concat = defineScalar({
  name: 'concat',
  parameters: ['values'],
  summary: 'Joins strings, binaries or arrays end to end, as `||` does. NULL if an argument is.',
  examples: [
    { sql: "SELECT concat('route ', 66)", result: 'route 66' },
    { sql: 'SELECT concat(array(5), array(6, 7))', result: '[5,6,7]' },
  ],
  overloads: [
    ...[STRING, BINARY].map((type) =>
      overload({
        args: [],
        rest: type,
        returns: type,
        emit(args, site) {
          const parts = args.map((_, i) => sliceOf(args, site, i));
          const ascii = parts.every((part) => part.ascii);
          return built(site.block, ascii, (builder) =>
            parts.reduce((at, part) => site.block.constant('at', js`${builder}.append(${at}, ${spread(part)})`), js`0`),
          );
        },
      }),
    ),
    overload({
      args: [],
      rest: TYPED_ARRAY,
      coerce,
      returns: typeOfFirst,
      nullable: anyNullable,
      run: (...arrays: List[]) => concatenate('concat', arrays),
    }),
  ],
});

function joinPresent(parts: readonly (string | null)[], separator: string): string {
  return parts.filter((part) => part !== null).join(separator);
}

export const concatWs = defineScalar({
  name: 'concat_ws',
  parameters: ['separator', 'values'],
  summary: 'Joins strings and arrays of strings with a separator between them, leaving out NULLs.',
  examples: [{ sql: "SELECT concat_ws('-', 'a', NULL, array('b', 'c'))", result: 'a-b-c' }],
  overloads: [
    overload({
      args: [STRING],
      rest: STRING_OR_STRINGS,
      returns: STRING,
      nulls: 'handle',
      nullable: ([separator]) => separator.nullable,
      emit(args, site) {
        if (args.some(({ type }) => type.kind === 'array')) return undefined;
        return unlessNull(site.block, args[0].isNull, STRING, (block) => joinSlices(args, { ...site, block }));
      },
      run: (separator, ...parts) => (separator === null ? null : joinPresent(parts.flat(), separator)),
    }),
  ],
});

/** Writes the separator after each part, and then takes the last one back. */
function joinSlices(args: readonly Value[], site: EmitSite): Value {
  const { block } = site;
  const separator = sliceOf(args, site);
  let { ascii } = separator;
  const joined = built(block, false, (builder) => {
    const at = block.variable('at', js`0`);
    for (let i = 1; i < args.length; i++) {
      if (args[i].isNull === ALWAYS) continue;
      const present = block.when(not(args[i].isNull));
      const part = sliceOf(args, { ...site, block: present }, i);
      present.add(js`${at} = ${builder}.append(${builder}.append(${at}, ${spread(part)}), ${spread(separator)})`);
      ascii &&= part.ascii;
    }
    return js`Math.max(0, ${at} - ${byteCount(separator)})`;
  });
  return typed({ ...joined, ascii }, STRING);
}

export const arrayJoin = defineScalar({
  name: 'array_join',
  parameters: ['array', 'separator', 'nullReplacement'],
  summary: 'Joins the elements with a separator between them. NULLs are left out unless a replacement is given.',
  examples: [{ sql: "SELECT array_join(array('a', NULL, 'c'), '/', '?')", result: 'a/?/c' }],
  overloads: [
    overload({ args: [STRINGS, STRING], returns: STRING, nullable: anyNullable, run: joinPresent }),
    overload({
      args: [STRINGS, STRING, STRING],
      returns: STRING,
      nullable: anyNullable,
      run: (parts, separator, replacement) => parts.map((part) => part ?? replacement).join(separator),
    }),
  ],
});

export const elt = defineScalar({
  name: 'elt',
  parameters: ['position', 'values'],
  summary: 'The value at a position among the later arguments, counting from 1. In ANSI mode there must be one.',
  examples: [{ sql: "SELECT elt(2, 'tea', 'jam', 'bread')", result: 'jam' }],
  overloads: [STRING, BINARY].map((type) =>
    overload({
      args: [INT, type],
      rest: type,
      returns: type,
      nulls: 'handle',
      prepare:
        ({ settings }) =>
        (position, ...values) => {
          if (position === null) return null;
          if (position >= 1 && position <= values.length) return values[position - 1];
          if (settings.ansi) throw invalidArrayIndex(position, values.length);
          return null;
        },
    }),
  ),
});

export const repeat = defineScalar({
  name: 'repeat',
  parameters: ['text', 'count'],
  summary: 'The text, `count` times over.',
  examples: [{ sql: "SELECT repeat('la', 3)", result: 'lalala' }],
  overloads: [
    overload({
      args: [STRING, INT],
      returns: STRING,
      emit(args, site) {
        const [text, count] = [sliceOf(args, site), intOf(args[1], site.block)];
        return built(site.block, text.ascii, (builder) => js`${builder}.appendRepeated(0, ${spread(text)}, ${count})`);
      },
    }),
  ],
});

export const space = defineScalar({
  name: 'space',
  parameters: ['count'],
  summary: 'A string of `count` spaces.',
  examples: [{ sql: "SELECT concat('[', space(3), ']')", result: '[   ]' }],
  overloads: [
    overload({ args: [INT], rewrite: ([count], binder) => binder.call('repeat', [literal(' ', STRING), count]) }),
  ],
});

export const reverse = defineScalar({
  name: 'reverse',
  parameters: ['value'],
  summary: 'The code points of a string, the bytes of a binary or the elements of an array, last first.',
  examples: [
    { sql: "SELECT reverse('été!')", result: '!été' },
    { sql: 'SELECT reverse(array(5, 6, 7))', result: '[7,6,5]' },
  ],
  overloads: [
    ...[STRING, BINARY].map((type) =>
      overload({
        args: [type],
        returns: type,
        emit(args, site) {
          const text = sliceOf(args, site);
          const write = text.ascii ? writeBytesReversed : writeCharactersReversed;
          return built(site.block, text.ascii, (builder) => js`${write}(${builder}, ${spread(text)})`);
        },
      }),
    ),
    overload({ args: [TYPED_ARRAY], returns: typeOfFirst, run: (array) => array.toReversed() }),
  ],
});
