import { datatypeMismatch } from '../../errors/conditions/calls.ts';
import type { Expr } from '../../plan/expr.ts';
import { tightestType } from '../../types/coercion.ts';
import { type DataType, field, sameType, typeName, VOID } from '../../types/data-type.ts';
import { checkArrayLength } from '../collections/members.ts';
import { defineGenerator, generatorOverload } from '../generator.ts';
import type { Binder } from '../signature.ts';
import { ANY, exactly } from '../type-classes.ts';

/** Values fill the rows one after another. An untyped NULL takes the type of its column. */
function columnTypes([count, ...values]: readonly Expr[], binder: Binder): DataType[] {
  const rows = binder.constant(count) as number | null;
  if (rows === null || rows < 1) {
    throw datatypeMismatch.variant('VALUE_OUT_OF_RANGE', 'stack', `the number of rows must be positive, not ${rows}`);
  }
  checkArrayLength('stack', rows);
  const types = new Array<DataType>(Math.ceil(values.length / rows)).fill(VOID);
  values.forEach(({ type }, i) => {
    const column = i % types.length;
    const earlier = types[column];
    if (earlier.kind !== 'void' && type.kind !== 'void' && !sameType(earlier, type)) {
      const problem = `column ${column} holds both ${typeName(earlier)} and ${typeName(type)}`;
      throw datatypeMismatch.variant('STACK_COLUMN_DIFF_TYPES', 'stack', problem);
    }
    types[column] = tightestType(earlier, type, true) ?? earlier;
  });
  return types;
}

export const stack = defineGenerator({
  name: 'stack',
  parameters: ['rows', 'values'],
  summary:
    'Lays the values out in a constant number of rows, in columns `col0`, `col1` and so on. NULLs fill the rest.',
  examples: [{ sql: 'SELECT stack(3, 5, 6)', result: '5\n6\nNULL' }],
  overloads: [
    generatorOverload({
      args: [exactly<number>('int'), ANY],
      rest: ANY,
      constants: [0],
      coerce(args, binder) {
        const types = columnTypes(args, binder);
        return args.map((arg, i) => (i === 0 ? arg : binder.cast(arg, types[(i - 1) % types.length])));
      },
      columns: (args, binder) => columnTypes(args, binder).map((type, i) => field(`col${i}`, type)),
      prepare:
        () =>
        (rows, ...values) => {
          const length = rows ?? 0;
          const width = Math.ceil(values.length / length);
          const column = (at: number) => Array.from({ length }, (_, row) => values[row * width + at] ?? null);
          return Array.from({ length: width }, (_, at) => column(at));
        },
    }),
  ],
});
