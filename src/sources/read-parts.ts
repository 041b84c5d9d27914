// The workers' side of a FileSource.
import { failedReadFile } from '../errors/conditions/files.ts';
import { defineTask, type TaskContext } from '../executor/pool/task.ts';
import { defineReader, type PartReader } from '../executor/table-source.ts';
import { FormatOptions, type OptionValues, type ParseMode } from '../runtime/format-options.ts';
import { ScratchAllocator } from '../storage/allocator.ts';
import type { Chunk, Vector } from '../storage/vector.ts';
import type { Field } from '../types/data-type.ts';
import type { Bounds, Datum } from '../types/datum.ts';
import { constantVector } from './columnar/take.ts';
import type { Part } from './format.ts';
import { formatNamed } from './formats.ts';
import { MalformedRows, type MalformedSummary } from './malformed-rows.ts';

/** How to read the parts of one table. The table has the `visible` ones of the files' `fields`, then `partitionFields`. */
export interface ReadPlan {
  readonly format: string;
  readonly settings: unknown;
  readonly options: OptionValues;
  readonly mode: ParseMode | undefined;
  readonly fields: readonly Field[];
  readonly visible: readonly number[];
  readonly partitionFields: readonly Field[];
}

export type PartitionedPart = Part & Readonly<{ partition: readonly Datum[] }>;
export type ReadOrder = Readonly<{ plan: ReadPlan; wanted: readonly number[]; parts: readonly PartitionedPart[] }>;

type Summary = MalformedSummary | undefined;

async function openParts(
  { plan, wanted, parts }: ReadOrder,
  context: TaskContext,
): Promise<Required<PartReader<Summary>>> {
  const { fields, visible, partitionFields, settings } = plan;
  const stored = [...new Set(wanted)].filter((position) => position < visible.length);
  const storedAt = new Map(stored.map((position, at) => [position, at]));
  const malformed = new MalformedRows(plan.mode);
  const scratch = new ScratchAllocator(context.allocator);
  const options = new FormatOptions(plan.options);
  const decode = await formatNamed(plan.format).openReader({
    settings,
    options,
    fields,
    wanted: stored.map((position) => visible[position]),
    malformed,
    context,
    scratch,
  });
  return {
    *read(index, allocator) {
      const part = parts[index];
      try {
        for (const { length, columns } of decode(part, allocator)) {
          if (length === 0) continue;
          const all = wanted.map((position) => {
            const level = position - visible.length;
            if (level < 0) return columns[storedAt.get(position) ?? 0];
            return constantVector(part.partition[level], partitionFields[level].type, length, allocator);
          });
          checkFacts(part, wanted, all);
          yield { length, columns: all };
        }
      } finally {
        scratch.freeAll();
      }
    },
    finish: () => malformed.summary(),
  };
}

/** Generated code relies on the facts, so a file whose statistics are false must not get past this. */
function checkFacts({ file, facts }: Part, wanted: readonly number[], columns: readonly Vector[]): void {
  for (const [at, vector] of columns.entries()) {
    const { bounds, nulls } = facts?.[wanted[at]] ?? {};
    if ((nulls === 0 && vector.nullCount > 0) || (bounds && !liesWithin(vector, bounds))) {
      throw failedReadFile(file.name, 'its statistics do not match its values');
    }
  }
}

function liesWithin(vector: Vector, { min, max }: Bounds): boolean {
  if (vector.encoding === 'wide') return vector.nullCount === vector.length;
  if (vector.encoding !== 'numbers' || (vector.min >= min && vector.max <= max)) return true;
  // A vector's own bounds may be wider than its rows need.
  return vector.values.every(
    (value: number, row: number) => vector.nulls?.[row] === 1 || !(value < min || value > max),
  );
}

export const partReader = defineReader<ReadOrder, Summary>(import.meta.url, 'scan', openParts);

export const loadTask = defineTask<ReadOrder, Chunk[], Summary>(import.meta.url, 'load', async (order, context) => {
  const { read, finish } = await openParts(order, context);
  return { run: (part) => [...read(part, context.allocator)], finish };
});
