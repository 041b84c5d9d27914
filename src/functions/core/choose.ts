import type { Block } from '../../emit/block.ts';
import { mergeBranches } from '../../emit/branches.ts';
import { ALWAYS, type Code, js, NEVER, newName } from '../../emit/code.ts';
import type { Value } from '../../emit/value.ts';
import type { DataType } from '../../types/data-type.ts';
import { constantSlice, isSlice, type Operand } from './compare.ts';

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
  const merged = mergeBranches(declarations, type, withConstantSlices(branches), true);
  for (const branch of branches) if (branch.block !== body) branch.block.add(js`break ${label}`);
  return merged;
}

/** Keeps strings as bytes where the only ones that are not are constants. */
function withConstantSlices(branches: readonly Branch[]): readonly Branch[] {
  const isText = ({ constant }: Operand): boolean => typeof constant === 'string';
  if (!branches.every(({ value }) => value.isNull === ALWAYS || isSlice(value) || isText(value))) return branches;
  return branches.map(({ block, value }) => ({
    block,
    value: isText(value) ? { ...constantSlice(value.constant ?? ''), type: value.type, isNull: NEVER } : value,
  }));
}
