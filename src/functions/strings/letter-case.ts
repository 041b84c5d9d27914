import { js } from '../../emit/code.ts';
import {
  type CaseWriter,
  writeCapitalized,
  writeLowerCase,
  writeUpperCase,
} from '../../runtime/strings/letter-case.ts';
import { STRING } from '../../types/data-type.ts';
import { defineScalar, overload, type ScalarOverload } from '../scalar.ts';
import { built, sliceOf, spread } from './slices.ts';

function changingCase(write: CaseWriter): ScalarOverload {
  return overload({
    args: [STRING],
    returns: STRING,
    emit(args, site) {
      const text = sliceOf(args, site);
      return built(site.block, text.ascii, (builder) => js`${write}(${builder}, ${spread(text)})`);
    },
  });
}

export const upper = defineScalar({
  name: 'upper',
  aliases: ['ucase'],
  parameters: ['text'],
  summary: 'The text in capital letters.',
  examples: [{ sql: "SELECT upper('Straße')", result: 'STRASSE' }],
  overloads: [changingCase(writeUpperCase)],
});

export const lower = defineScalar({
  name: 'lower',
  aliases: ['lcase'],
  parameters: ['text'],
  summary: 'The text in small letters.',
  examples: [{ sql: "SELECT lower('ÉCLAIR')", result: 'éclair' }],
  overloads: [changingCase(writeLowerCase)],
});

export const initcap = defineScalar({
  name: 'initcap',
  parameters: ['text'],
  summary: 'The text in small letters, with a capital at the start and after each space.',
  examples: [{ sql: "SELECT initcap('FLINT and well-worn steel')", result: 'Flint And Well-worn Steel' }],
  overloads: [changingCase(writeCapitalized)],
});
