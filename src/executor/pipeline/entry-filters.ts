import { emittable } from '../../codegen/load-column.ts';
import type { PipelineCode, SourceColumn, Step } from '../../codegen/pipeline.ts';
import { Routine } from '../../codegen/routine.ts';
import { Row } from '../../codegen/row.ts';
import { bind, js, newName } from '../../emit/code.ts';
import { typed } from '../../emit/value.ts';
import { SqlError } from '../../errors/sql-error.ts';
import { isVolatile } from '../../functions/registry.ts';
import { bitmapWords, type ColumnFilter } from '../../kernels/selection.ts';
import { allOf, conjuncts } from '../../plan/calls.ts';
import type { Expr } from '../../plan/expr.ts';
import { columnsRead } from '../../plan/expr-tree.ts';
import { type Allocator, allocateZeroed } from '../../storage/allocator.ts';

/** Testing every entry pays only if the rows far outnumber the entries. */
const MIN_ROWS_PER_ENTRY = 16;

/** Turns a scan's tests of one dictionary-coded column into bitmaps over its codes, which select rows with SIMD. */
export function hoistEntryTests(
  code: PipelineCode,
  rows: number,
  allocator: Allocator,
): Readonly<{ code: PipelineCode; filters: ColumnFilter[] }> {
  const [first, ...later] = code.steps;
  if (first?.kind !== 'filter') return { code, filters: [] };
  const filters: ColumnFilter[] = [];
  const rest = conjuncts(first.condition).filter((test) => {
    const read = [...columnsRead([test]).keys()];
    const position = read.length === 1 ? code.columns.findIndex(({ column }) => column.id === read[0]) : -1;
    const filter = position >= 0 && !isVolatile(test) && entryFilter(test, code.columns[position], rows, allocator);
    if (filter) filters.push({ ...filter, position });
    return !filter;
  });
  // The step stays, even with nothing to test, so that rows are still counted after each.
  const step: Step = rest.length > 0 ? { ...first, condition: allOf(rest) } : { kind: 'project', assignments: [] };
  return { code: { ...code, steps: [step, ...later] }, filters };
}

/** Gives undefined for a test that holds for NULL, or fails on an entry that perhaps no row reaches it with. */
function entryFilter(
  test: Expr,
  { column, shape }: SourceColumn,
  rows: number,
  allocator: Allocator,
): Omit<ColumnFilter, 'position'> | undefined {
  if (shape.layout !== 'codes' || shape.dictionary.size * MIN_ROWS_PER_ENTRY > rows) return undefined;
  const { size } = shape.dictionary;
  const bounds = { min: 0, max: size - 1 };
  const bits = allocateZeroed(allocator, Int32Array, bitmapWords(bounds));
  // One place past the entries stands for NULL.
  const [routine, entry, row] = [new Routine(), newName('entry'), new Row({ perEntry: false })];
  const loop = routine.body.open(
    js`for (let ${entry} = 0; ${entry} < ${bind(size + Number(shape.nullable))}; ${entry}++)`,
  );
  const isNull = loop.constant('isNull', js`${entry} === ${bind(size)}`);
  row.define(column, () =>
    typed({ form: 'coded', code: entry, dictionary: emittable(shape.dictionary) }, column.type, isNull),
  );
  row.where(test, loop).add(js`${bind(bits, 'bits')}[${entry} >>> 5] |= 1 << ${entry}`);
  try {
    routine.compile().run();
  } catch (thrown) {
    if (thrown instanceof SqlError) return undefined;
    throw thrown;
  }
  return (bits[size >>> 5] >>> size) & 1 ? undefined : { ...bounds, bits, optional: false };
}
