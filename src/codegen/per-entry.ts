import { Block } from '../emit/block.ts';
import { ALWAYS, bind, type Code, js, NEVER, newName } from '../emit/code.ts';
import { type Coded, datumOf, general, placeholderFor, typed, type Value } from '../emit/value.ts';
import { type DataType, isFloating } from '../types/data-type.ts';
import { fitsInt32 } from '../types/datum.ts';
import { compile } from './compile.ts';

const [UNKNOWN, IS_NULL, IS_PRESENT, IS_TRUE] = [0, 1, 2, 3];

/** Results of other types live on the JavaScript heap, so only this many are kept. */
const MAX_KEPT_DATUMS = 65536;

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

  const isBoolean = type.kind === 'boolean';
  const isNumber = result.form === 'narrow' || isFloating(type);
  if (!isBoolean && !isNumber && size > MAX_KEPT_DATUMS) return undefined;
  const states = bind(new Uint8Array(size + 1), 'states');
  const results = bind(isBoolean ? null : newResults(result, size + 1), 'results');

  if (result.isNull !== NEVER) body.when(result.isNull).add(js`return ${states}[${entry}] = ${IS_NULL}`);
  if (!isBoolean) body.add(js`${results}[${entry}] = ${result.form === 'narrow' ? result.code : datumOf(result)}`);
  const outcome = isBoolean ? js`${datumOf(result)} ? ${IS_TRUE} : ${IS_PRESENT}` : js`${IS_PRESENT}`;
  body.add(js`return ${states}[${entry}] = ${outcome}`);
  const evaluateEntry = bind(compile([entry], body).run, 'evaluateEntry');

  const code = input.isNull === NEVER ? input.code : js`${input.isNull} ? ${bind(size)} : ${input.code}`;
  const index = block.constant('entry', code);
  const state = block.variable('state', js`${states}[${index}]`);
  block.when(js`${state} === ${UNKNOWN}`).add(js`${state} = ${evaluateEntry}(${index}) | 0`);
  const isNull = isConstant(result.isNull) ? result.isNull : block.constant('isNull', js`${state} === ${IS_NULL}`);
  if (isBoolean) return typed(general(block.constant('value', js`${state} === ${IS_TRUE}`)), type, isNull);
  const kept = block.constant(
    'value',
    isNumber ? js`${results}[${index}]` : js`${results}[${index}] ?? ${placeholderFor(type)}`,
  );
  return typed(result.form === 'narrow' ? { ...result, code: kept } : general(kept), type, isNull);
}

function isConstant(condition: Code): boolean {
  return condition === NEVER || condition === ALWAYS;
}

function newResults(result: Value, length: number): unknown {
  if (result.form === 'narrow' && fitsInt32(result)) return new Int32Array(length);
  return result.form === 'narrow' || isFloating(result.type) ? new Float64Array(length) : new Array(length);
}
