import { allOf, anyOf, conjuncts, coreCall, FALSE, predicate, TRUE } from '../../plan/calls.ts';
import { type Column, type Expr, literal, newColumn } from '../../plan/expr.ts';
import { columnsRead } from '../../plan/expr-tree.ts';
import type { Join } from '../../plan/logical.ts';
import { outputOf } from '../../plan/output.ts';
import { BOOLEAN } from '../../types/data-type.ts';
import { type Flow, project } from '../pipeline/pipeline.ts';
import { type Restrictions, UNRESTRICTED } from '../pipeline/restrictions.ts';
import { ScanPlanner } from '../pipeline/scan.ts';
import { buildSide, markMatches } from './join-build.ts';
import { splitCondition } from './join-condition.ts';
import type { Query } from './operator.ts';

/**
 * IN as up to three tests of existence. It is true if some row is equal. Failing that it is NULL if some row might be,
 * which takes a NULL on one side: so only build rows with a NULL are searched, unless the probing row has one itself.
 */
export async function threeValuedMarkFlow(
  query: Query,
  join: Join,
  mark: Column,
  test: Expr,
  restrictions: Restrictions,
): Promise<Flow> {
  const { runner } = query;
  const columns = outputOf(join.right);
  const buildFlow = await query.flowOf(join.right, { restrictions: UNRESTRICTED });
  const chunks = await runner.materialize(buildFlow, columns, 'Keep subquery rows', false);
  let flow = await query.flowOf(join.left, { restrictions });

  const exists = async (rowTests: readonly Expr[], pairTests: readonly Expr[]): Promise<Column> => {
    const found = newColumn('found', BOOLEAN, false);
    const rows = new ScanPlanner('Scan subquery rows', columns, rowTests, UNRESTRICTED).overChunks(chunks);
    const condition = splitCondition([...conjuncts(join.condition), ...pairTests], columns);
    flow = markMatches(
      flow,
      await buildSide(runner, rows, columns, condition, { onlyExistence: true, rows: 0 }),
      found,
    );
    return found;
  };

  const buildIds = new Set(columns.map(({ id }) => id));
  const readsBuild = (expr: Expr): boolean => [...columnsRead([expr]).keys()].some((id) => buildIds.has(id));
  const equalities = conjuncts(test);
  const operands = equalities.flatMap((equality) =>
    equality.kind === 'call' && equality.name === '=' ? equality.args : [equality],
  );
  const nullTests = operands.filter(({ nullable }) => nullable).map((operand) => predicate('isnull', operand));
  const [buildNulls, probeNulls] = [nullTests.filter(readsBuild), nullTests.filter((isNull) => !readsBuild(isNull))];
  const onlyBuild = buildNulls.every((isNull) => [...columnsRead([isNull]).keys()].every((id) => buildIds.has(id)));
  const unknown = predicate('isnull', allOf(equalities));

  const equal = await exists([], equalities);
  const maybe: Expr[] = [];
  if (buildNulls.length > 0) maybe.push(await exists(onlyBuild ? [anyOf(buildNulls)] : [], [unknown]));
  if (probeNulls.length > 0) maybe.push(await exists([], [anyOf(probeNulls), unknown]));
  const outcome = coreCall('case', [equal, TRUE, anyOf(maybe), literal(null, BOOLEAN), FALSE], BOOLEAN, true);
  return project(flow, [{ column: mark, expr: maybe.length > 0 ? outcome : equal }]);
}
