import { type Code, js } from '../../emit/code.ts';
import { literal } from '../../plan/expr.ts';
import { locateAscii, locate as locateNeedle, writeReplaced } from '../../runtime/strings/delimited.ts';
import { NOT_FOUND } from '../../runtime/strings/needle.ts';
import { BINARY, BOOLEAN, INT, STRING } from '../../types/data-type.ts';
import { defineScalar, overload, type ScalarOverload } from '../scalar.ts';
import { built, intOf, needleOf, nonNegativeInt, sliceOf, spread } from './slices.ts';

function testing(test: (needle: Code, slice: Code) => Code): ScalarOverload[] {
  return [STRING, BINARY].map((type) =>
    overload({
      args: [type, type],
      returns: BOOLEAN,
      emit: (args, site) => test(needleOf(args, site, 1), spread(sliceOf(args, site))),
    }),
  );
}

export const contains = defineScalar({
  name: 'contains',
  parameters: ['text', 'part'],
  summary: 'Whether `part` occurs in a string or binary.',
  examples: [{ sql: "SELECT contains('firesteel', 'rest')", result: 'true' }],
  overloads: testing((needle, slice) => js`${needle}.find(${slice}) !== ${NOT_FOUND}`),
});

export const startswith = defineScalar({
  name: 'startswith',
  parameters: ['text', 'prefix'],
  summary: 'Whether a string or binary starts with `prefix`.',
  examples: [{ sql: "SELECT startswith('firesteel', 'fir')", result: 'true' }],
  overloads: testing((needle, slice) => js`${needle}.isPrefixOf(${slice})`),
});

export const endswith = defineScalar({
  name: 'endswith',
  parameters: ['text', 'suffix'],
  summary: 'Whether a string or binary ends with `suffix`.',
  examples: [{ sql: "SELECT endswith('firesteel', 'eel')", result: 'true' }],
  overloads: testing((needle, slice) => js`${needle}.isSuffixOf(${slice})`),
});

export const instr = defineScalar({
  name: 'instr',
  parameters: ['text', 'part'],
  summary: 'The position at which `part` first occurs, counting from 1, or 0 if it does not.',
  examples: [{ sql: "SELECT instr('naïveté', 've')", result: '4' }],
  overloads: [
    overload({ args: [STRING, STRING], rewrite: ([text, part], binder) => binder.call('locate', [part, text]) }),
  ],
});

export const locateFrom = defineScalar({
  name: 'locate_from',
  internal: true,
  parameters: ['part', 'text', 'start'],
  summary: '`locate`, apart from its rule for a start that is NULL.',
  examples: [{ sql: "SELECT locate('e', 'firesteel', 8)", result: '8' }],
  sparkSql: (args) => `locate(${args.join(', ')})`,
  overloads: [
    overload({
      args: [STRING, STRING, INT],
      returns: INT,
      emit(args, site) {
        const [needle, text, start] = [needleOf(args, site, 0), sliceOf(args, site, 1), intOf(args[2], site.block)];
        return nonNegativeInt(
          js`${text.ascii ? locateAscii : locateNeedle}(${needle}, ${spread(text)}, ${start})`,
          site.block,
        );
      },
    }),
  ],
});

export const locate = defineScalar({
  name: 'locate',
  aliases: ['position'],
  parameters: ['part', 'text', 'start'],
  summary: 'The position at which `part` first occurs from `start` on, counting from 1, or 0 if it does not.',
  examples: [{ sql: "SELECT locate('e', 'firesteel', 5)", result: '7' }],
  overloads: [
    overload({
      args: [STRING, STRING, INT],
      defaults: [literal(1, INT)],
      rewrite(args, binder) {
        const found = binder.call('locate_from', args);
        const start = args[2];
        return start.nullable ? binder.call('case', [binder.call('isnull', [start]), literal(0, INT), found]) : found;
      },
    }),
  ],
});

export const findInSet = defineScalar({
  name: 'find_in_set',
  parameters: ['item', 'list'],
  summary: 'The position of `item` in a list with commas between its items, counting from 1, or 0 if it is missing.',
  examples: [{ sql: "SELECT find_in_set('jam', 'tea,jam,bread')", result: '2' }],
  overloads: [
    overload({ args: [STRING, STRING], returns: INT, run: (item, list) => list.split(',').indexOf(item) + 1 }),
  ],
});

export const replace = defineScalar({
  name: 'replace',
  parameters: ['text', 'search', 'replacement'],
  summary: 'Replaces each occurrence of plain text, or removes it if no replacement is given.',
  examples: [{ sql: "SELECT replace('1.000.000', '.', ' ')", result: '1 000 000' }],
  overloads: [
    overload({
      args: [STRING, STRING, STRING],
      defaults: [literal('', STRING)],
      returns: STRING,
      emit(args, site) {
        const [text, needle, replacement] = [sliceOf(args, site), needleOf(args, site, 1), sliceOf(args, site, 2)];
        return built(
          site.block,
          text.ascii && replacement.ascii,
          (builder) => js`${writeReplaced}(${builder}, ${needle}, ${spread(text)}, ${spread(replacement)})`,
        );
      },
    }),
  ],
});
