import type { Block } from '../../emit/block.ts';
import { mergeBranches } from '../../emit/branches.ts';
import { ALWAYS, type Code, js, NEVER, newName } from '../../emit/code.ts';
import { type Coded, typed, type Value } from '../../emit/value.ts';
import { asBuffer } from '../../runtime/utf8.ts';
import { privateMemory } from '../../storage/allocator.ts';
import { DictionaryBuilder } from '../../storage/dictionary-builder.ts';
import type { DataType } from '../../types/data-type.ts';
import { bytesOf, constantSlice, isSlice, type Operand } from './compare.ts';

/** Writes its test to `block`, and gives the condition under which it is chosen with the way to its result. */
export type Choice = (block: Block) => Readonly<{ when: Code; result(block: Block): Operand }>;

type Branch = Readonly<{ block: Block; value: Operand }>;

/** The result of the first choice whose condition holds, as flat code however many there are. The last must hold. */
export function emitFirstChoice(choices: readonly Choice[], type: DataType, block: Block): Value {
  const first = choices[0](block);
  if (first.when === ALWAYS) return { ...first.result(block), type };
  const declarations = block.placeholder();
  const label = newName('choice');
  const body = block.open(js`${label}:`);
  const branches: Branch[] = [];
  for (const [i, choice] of choices.entries()) {
    const { when, result } = i === 0 ? first : choice(body);
    if (when === NEVER) continue;
    const chosen = when === ALWAYS ? body : body.when(when);
    branches.push({ block: chosen, value: result(chosen) });
    if (when === ALWAYS) break;
  }
  const merged = mergeBranches(declarations, type, withEncodedConstants(branches), true);
  for (const branch of branches) if (branch.block !== body) branch.block.add(js`break ${label}`);
  return merged;
}

function isText({ constant }: Operand): boolean {
  return typeof constant === 'string';
}

/** Strings that are all constants become codes. Beside slices, they become slices. */
function withEncodedConstants(branches: readonly Branch[]): readonly Branch[] {
  const present = branches.map(({ value }) => value).filter(({ isNull }) => isNull !== ALWAYS);
  const texts = present.filter(isText).map(({ constant }) => constant as string);
  if (texts.length === 0 || !present.every((value) => isSlice(value) || isText(value))) return branches;
  const encode = texts.length === present.length ? coderOf(texts) : constantSlice;
  return branches.map(({ block, value }) => ({
    block,
    value: isText(value) ? typed(encode(value.constant as string), value.type) : value,
  }));
}

/** Each thread makes this dictionary for itself, so its id must follow from its entries. */
function coderOf(texts: readonly string[]): (text: string) => Coded {
  const entries = new DictionaryBuilder();
  const codeOf = (bytes: Buffer): number => entries.codeOf(bytes, 0, bytes.length);
  const codes = new Map(texts.map((text) => [text, codeOf(bytesOf(text))]));
  const built = entries.build(privateMemory);
  const dictionary = { ...built, id: JSON.stringify([...codes.keys()]), bytes: asBuffer(built.bytes) };
  return (text) => ({ form: 'coded', code: js`${codes.get(text) as number}`, dictionary });
}
