// The workers' side of a FileSource.
import { failedReadFile } from '../errors/conditions/files.ts';
import { defineTask, type TaskContext } from '../executor/pool/task.ts';
import { defineReader, type PartReader } from '../executor/table-source.ts';
import { FormatOptions, type OptionValues, type ParseMode } from '../runtime/format-options.ts';
import { type Allocator, ScratchAllocator } from '../storage/allocator.ts';
import type { Chunk, StringDictionary, Vector } from '../storage/vector.ts';
import type { Field } from '../types/data-type.ts';
import { type Bounds, type Datum, isSafe, typeBounds } from '../types/datum.ts';
import { constantVector } from './columnar/take.ts';
import type { InputFile } from './files/input-file.ts';
import type { ColumnFacts, Part } from './format.ts';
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
  /** The last is not among the table's fields: it is the file's URL. */
  readonly partitionFields: readonly Field[];
}

export type PartitionedPart = Part & Readonly<{ partition: readonly Datum[] }>;
export type ReadOrder = Readonly<{
  plan: ReadPlan;
  wanted: readonly number[];
  parts: readonly PartitionedPart[];
  /** By position in the table. */
  dictionaries: ReadonlyMap<number, StringDictionary | undefined>;
}>;

type Summary = MalformedSummary | undefined;

async function openParts(
  { plan, wanted, parts, dictionaries }: ReadOrder,
  context: TaskContext,
): Promise<Required<PartReader<Summary>>> {
  const { fields, visible, partitionFields, settings } = plan;
  const stored = [...new Set(wanted)].filter((position) => position < visible.length);
  const storedAt = new Map(stored.map((position, at) => [position, at]));
  const malformed = new MalformedRows(plan.mode);
  const scratch = new ScratchAllocator(checkingLengths(context.allocator));
  const options = new FormatOptions(plan.options);
  const decode = await formatNamed(plan.format).openReader({
    settings,
    options,
    fields,
    wanted: stored.map((position) => visible[position]),
    dictionaries: stored.map((position) => dictionaries.get(position)),
    malformed,
    context,
    scratch,
  });
  return {
    *read(index, allocator) {
      const part = parts[index];
      try {
        for (const { length, columns } of decode(part, checkingLengths(allocator))) {
          if (columns.some((vector) => vector.length !== length))
            throw failedReadFile(part.file.name, 'its columns differ in length');
          if (length === 0) continue;
          const all = wanted.map((position) => {
            const level = position - visible.length;
            if (level < 0)
              return verified(
                columns[storedAt.get(position) ?? 0],
                fields[visible[position]],
                part.facts?.[position],
                part.file,
              );
            return constantVector(part.partition[level], partitionFields[level].type, length, allocator);
          });
          yield { length, columns: all };
        }
      } finally {
        scratch.freeAll();
      }
    },
    finish: () => malformed.summary(),
  };
}

/** A damaged file can lead a decoder to any length, and one that is not a number would corrupt shared memory. */
function checkingLengths(allocator: Allocator): Allocator {
  return {
    allocate(type, length) {
      if (!Number.isSafeInteger(length) || length < 0) throw new Error('it gives a size that is impossible');
      return allocator.allocate(type, length);
    },
    free: (array) => allocator.free(array),
  };
}

const TRUTH_BOUNDS: Bounds = { min: 0, max: 1 };

/** Generated code relies on a column's type and facts, so a file whose values belie them must not get past this. */
function verified(vector: Vector, { name, type }: Field, facts: ColumnFacts | undefined, file: InputFile): Vector {
  const belied = (): Error =>
    failedReadFile(file.name, `the values of its column ${name} do not match its type or statistics`);
  if (facts?.nulls === 0 && vector.nullCount > 0) throw belied();
  if (vector.encoding !== 'numbers' && vector.encoding !== 'wide') return vector;
  const allowed = type.kind === 'boolean' ? TRUTH_BOUNDS : typeBounds(type);
  const min = Math.max(facts?.bounds?.min ?? -Infinity, allowed?.min ?? -Infinity);
  const max = Math.min(facts?.bounds?.max ?? Infinity, allowed?.max ?? Infinity);
  if (vector.encoding === 'wide') {
    if (isSafe({ min, max })) throw belied();
    return vector;
  }
  if (vector.min >= min && vector.max <= max) return vector;
  // A vector's own bounds may be wider than its rows need.
  if (vector.values.some((value: number, row: number) => !vector.nulls?.[row] && (value < min || value > max)))
    throw belied();
  return { ...vector, min: Math.max(min, Math.min(vector.min, max)), max: Math.min(max, Math.max(vector.max, min)) };
}

export const partReader = defineReader<ReadOrder, Summary>(import.meta.url, 'scan', openParts);

export const loadTask = defineTask<ReadOrder, Chunk[], Summary>(import.meta.url, 'load', async (order, context) => {
  const { read, finish } = await openParts(order, context);
  return { run: (part) => [...read(part, context.allocator)], finish };
});
