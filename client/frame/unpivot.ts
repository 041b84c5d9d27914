import type { Relation } from '../../src/plan/unresolved/relation.ts';
import { type OneOrMore, withOptions } from '../arguments.ts';
import { illegalArgument } from '../errors.ts';
import { type ColumnOrName, toExpressions } from '../expressions.ts';

type Columns = OneOrMore<ColumnOrName>;
type Named = Readonly<{ ids: Columns; values: Columns | null; variableColumnName: string; valueColumnName: string }>;
type Listed = [ids: Columns, values: Columns | null, variableColumnName: string, valueColumnName: string];

export type UnpivotArguments = Listed | [...first: (Columns | null)[], named: Partial<Named>];

export function unpivoted(input: Relation, args: UnpivotArguments): Relation {
  const [listed, named] = withOptions<unknown, Named>(args);
  const given = listed as Partial<Listed>;
  const { ids = given[0], values = given[1], variableColumnName = given[2], valueColumnName = given[3] } = named;
  if (ids === undefined || variableColumnName === undefined || valueColumnName === undefined) {
    throw illegalArgument('unpivot needs ids, variableColumnName and valueColumnName.');
  }
  return {
    kind: 'unpivot',
    input,
    ids: toExpressions([ids]),
    groups: values == null ? undefined : toExpressions([values]).map((column) => ({ columns: [column] })),
    nameColumn: variableColumnName,
    valueColumns: [valueColumnName],
    includeNulls: true,
  };
}
