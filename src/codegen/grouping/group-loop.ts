import type { Block } from '../../emit/block.ts';
import { type Code, js, newName } from '../../emit/code.ts';
import type { GroupTable } from '../../kernels/group-table.ts';
import { runRange } from '../compile.ts';
import { Routine } from '../routine.ts';
import { type GroupRow, TableAccess } from './table-access.ts';

export interface GroupLoop {
  readonly source: string;
  /** Takes the groups of one partition from slot `start` up to `end`, and the hashed ones that were pushed past it. */
  run(start: number, end: number, partition: number): void;
}

/** `mixedBits` are the leading bits of a tag that name its partition, or 0 if the slots hold no other's groups. */
export type GroupSlots = Readonly<{ table: GroupTable; width: number; mixedBits: number }>;

type Partition = Readonly<{ number: number; firstSlot: number }>;

/** `emitGroup` is also given the group's place among the partition's slots. */
export function compileGroupLoop(
  slots: GroupSlots,
  emitGroup: (group: GroupRow, block: Block, routine: Routine, place: Code) => void,
): GroupLoop {
  const { table, width, mixedBits } = slots;
  const routine = new Routine();
  const { prologue, body } = routine;
  const [start, end, partition, slot] = ['start', 'end', 'partition', 'slot'].map(newName);
  const access = new TableAccess(table, prologue);
  const wrapped =
    mixedBits > 0 && js`(${slot} & ${prologue.constant('mask', js`${access.cells}.length / ${width} - 1`)})`;
  const loop = body.open(js`for (let ${slot} = ${start}; ${slot} < ${end}; ${slot}++)`);
  const group = access.row(loop.constant('group', js`${wrapped || slot} * ${width}`));
  loop.when(js`${group.word(0)} === 0`).add(js`continue`);
  if (wrapped) loop.when(js`${group.word(0)} >>> ${32 - mixedBits} !== ${partition}.number`).add(js`continue`);
  emitGroup(group, loop, routine, js`(${slot} - ${partition}.firstSlot)`);
  const compiled = routine.compile<[start: number, end: number, partition: Partition]>(start, end, partition);
  return {
    source: compiled.source,
    run: (from, to, number) =>
      runRange(compiled, from, wrapped ? endOfOverflow(slots, from, to) : to, { number, firstSlot: from }),
  };
}

/** The first empty slot from `end` on, counting past the table's end where the probing wrapped around. */
function endOfOverflow({ table, width }: GroupSlots, start: number, end: number): number {
  const slots = table.cells.length / width;
  let slot = end;
  while (slot < start + slots && table.words[2 * width * (slot & (slots - 1))] !== 0) slot++;
  return slot;
}
