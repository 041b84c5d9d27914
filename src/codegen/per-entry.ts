import { Block } from '../emit/block.ts';
import { ALWAYS, bind, type Code, js, NEVER, newName } from '../emit/code.ts';
import { type Coded, datumOf, type Form, general, placeholderFor, typed, utf8Of, type Value } from '../emit/value.ts';
import { DictionaryBuilder } from '../storage/dictionary-builder.ts';
import { type DataType, isFloating } from '../types/data-type.ts';
import { fitsInt32 } from '../types/datum.ts';
import { settle } from './calls.ts';
import { compile } from './compile.ts';

const [UNKNOWN, IS_NULL, IS_PRESENT, IS_TRUE] = [0, 1, 2, 3];

/** Results that are neither numbers nor strings live on the JavaScript heap, so only this many are kept. */
const MAX_KEPT_DATUMS = 65536;

/** Where the results for a dictionary's entries are kept. */
interface Memo {
  /** Emits the keeping of a result, and gives the entry's new state. */
  keep(entry: Code, block: Block): Code;
  recall(entry: Code, state: Code, block: Block): Form;
}

/**
 * Evaluates a function of one dictionary-coded column once for each entry. An entry is evaluated when a row first has
 * it, since the function may fail on entries that a filter has removed.
 */
export function emitPerEntry(
  input: Value & Coded,
  type: DataType,
  block: Block,
  evaluate: (entry: Value, block: Block) => Value,
): Value | undefined {
  // One place past the entries stands for NULL.
  const { size } = input.dictionary;
  const [entry, body] = [newName('entry'), new Block()];
  const entryIsNull = input.isNull === NEVER ? NEVER : body.constant('isNull', js`${entry} === ${bind(size)}`);
  const result = evaluate({ ...input, code: entry, isNull: entryIsNull }, body);
  const memo = memoFor(result, size + 1);
  if (!memo) return undefined;

  const states = bind(new Uint8Array(size + 1), 'states');
  if (result.isNull !== NEVER) body.when(result.isNull).add(js`return ${states}[${entry}] = ${IS_NULL}`);
  body.add(js`return ${states}[${entry}] = ${memo.keep(entry, body)}`);
  const evaluateEntry = bind(compile([entry], body).run, 'evaluateEntry');

  const code = input.isNull === NEVER ? input.code : js`${input.isNull} ? ${bind(size)} : ${input.code}`;
  const index = block.constant('entry', code);
  const state = block.variable('state', js`${states}[${index}]`);
  block.when(js`${state} === ${UNKNOWN}`).add(js`${state} = ${evaluateEntry}(${index}) | 0`);
  const isNull = result.isNull === NEVER || result.isNull === ALWAYS ? result.isNull : js`${state} === ${IS_NULL}`;
  return settle(typed(memo.recall(index, state, block), type, isNull), type, block);
}

function memoFor(result: Value, size: number): Memo | undefined {
  if (result.type.kind === 'boolean') {
    return {
      keep: () => js`${datumOf(result)} ? ${IS_TRUE} : ${IS_PRESENT}`,
      recall: (_, state) => general(js`${state} === ${IS_TRUE}`),
    };
  }
  if (result.type.kind === 'string') return stringMemo(result, size);
  if (result.form === 'narrow') {
    const numbers = fitsInt32(result) ? new Int32Array(size) : new Float64Array(size);
    return arrayMemo(numbers, result.code, (code) => ({ ...result, code }));
  }
  if (isFloating(result.type)) return arrayMemo(new Float64Array(size), datumOf(result), general);
  if (size > MAX_KEPT_DATUMS) return undefined;
  return arrayMemo(new Array(size), datumOf(result), (code) => general(js`${code} ?? ${placeholderFor(result.type)}`));
}

function arrayMemo(array: unknown, kept: Code, formOf: (code: Code) => Form): Memo {
  const results = bind(array, 'results');
  return {
    keep(entry, block) {
      block.add(js`${results}[${entry}] = ${kept}`);
      return js`${IS_PRESENT}`;
    },
    recall: (entry) => formOf(js`${results}[${entry}]`),
  };
}

/** Keeps each distinct result once, as bytes. The empty string comes first, for the entries that have no result. */
function stringMemo(result: Value, size: number): Memo {
  const distinct = new DictionaryBuilder();
  distinct.codeOf(new Uint8Array(0), 0, 0);
  const [codes, strings] = [bind(new Int32Array(size), 'results'), bind(distinct.entries, 'strings')];
  return {
    keep(entry, block) {
      const { bytes, start, end } = utf8Of(result, block);
      block.add(js`${codes}[${entry}] = ${bind(distinct, 'distinct')}.codeOf(${bytes}, ${start}, ${end})`);
      return js`${IS_PRESENT}`;
    },
    recall(entry, _, block) {
      const code = block.constant('code', js`${codes}[${entry}]`);
      const [start, end] = [js`${strings}.offsets[${code}]`, js`${strings}.offsets[${code} + 1]`];
      return { form: 'utf8', bytes: js`${strings}.bytes`, start, end, ascii: result.form === 'utf8' && result.ascii };
    },
  };
}
