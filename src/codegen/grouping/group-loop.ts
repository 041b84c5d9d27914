import type { Block } from '../../emit/block.ts';
import { type Code, js, newName } from '../../emit/code.ts';
import type { GroupTable } from '../../kernels/group-table.ts';
import type { Compiled } from '../compile.ts';
import { Routine } from '../routine.ts';
import { type GroupRow, TableAccess } from './table-access.ts';

/** Takes the groups of one partition from slot `start` up to `end`, and the hashed ones that were pushed past it. */
export type GroupLoop = Compiled<[start: number, end: number, partition: number], void>;

/** `mixedBits` are the leading bits of a tag that name its partition, or 0 if the slots hold no other's groups. */
export type GroupSlots = Readonly<{ table: GroupTable; width: number; mixedBits: number }>;

export function compileGroupLoop(
  { table, width, mixedBits }: GroupSlots,
  emitGroup: (group: GroupRow, block: Block, routine: Routine, place: Code) => void,
): GroupLoop {
  const routine = new Routine();
  const [start, end, partition, slot] = ['start', 'end', 'partition', 'slot'].map(newName);
  const access = new TableAccess(table, routine.prologue);
  const slots = routine.prologue.constant('slots', js`${access.cells}.length / ${width}`);
  const isMixed = mixedBits > 0;
  const loop = routine.body.open(
    js`for (let ${slot} = ${start}; ${slot} < ${isMixed ? js`${start} + ${slots}` : end}; ${slot}++)`,
  );
  const group = access.row(loop.constant('group', js`${isMixed ? js`(${slot} & (${slots} - 1))` : slot} * ${width}`));
  const empty = loop.when(js`${group.word(0)} === 0`);
  if (isMixed) empty.when(js`${slot} >= ${end}`).add(js`break`);
  empty.add(js`continue`);
  if (isMixed) loop.when(js`${group.word(0)} >>> ${32 - mixedBits} !== ${partition}`).add(js`continue`);
  emitGroup(group, loop, routine, js`(${slot} - ${start})`);
  return routine.compile(start, end, partition);
}
