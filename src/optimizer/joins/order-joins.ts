import { filtered, joined, projected } from '../../plan/build.ts';
import { predicate } from '../../plan/calls.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Join, Plan } from '../../plan/logical.ts';
import { outputOf } from '../../plan/output.ts';
import { mapInputs } from '../../plan/plan-tree.ts';
import { estimateRows, rememberRows } from '../estimates/cardinality.ts';
import { isSorted } from '../properties.ts';
import { contains, indexOf, isCompletedBy, JoinGraph, memberIn, type RelationSet } from './join-graph.ts';
import { isRegion, JoinRegion } from './join-region.ts';
import { type JoinTree, searchJoinOrder } from './search.ts';

/** Up to this size the right side is built whatever the left's size, which keeps the rows in the order written. */
const TINY = 16;

/** Reorders each region of joins by cost, and chooses the side that each join builds. */
export function orderJoins(plan: Plan): Plan {
  if (!isRegion(plan)) {
    const node = mapInputs(plan, orderJoins);
    return node.kind === 'join' ? withBuildSide(node, estimateRows(node.left), estimateRows(node.right)) : node;
  }
  const region = new JoinRegion(plan, orderJoins);
  const graph = new JoinGraph(region);
  const joins = assemble(graph, searchJoinOrder(graph));
  return projected(
    joins,
    outputOf(plan).map((column) => ({ column, expr: region.resolve(column) })),
  );
}

function assemble(graph: JoinGraph, { set, rows, sides }: JoinTree): Plan {
  if (!sides) return filtered(graph.relations[indexOf(set)].plan, conditionsWithin(graph, set));
  const [left, right] = sides;
  const via = graph.isDependent(right.set) ? graph.relations[indexOf(right.set)].via : undefined;
  if (via) {
    const join = withBuildSide({ ...via, left: assemble(graph, left) }, left.rows, right.rows);
    const ready = graph.edges.filter(({ relations }) => contains(set, relations) && relations & right.set);
    return rememberRows(
      filtered(
        join,
        ready.map(({ condition }) => condition),
      ),
      rows,
    );
  }
  const [probe, build] = shouldBuildLeft(left.rows, right.rows) ? [right, left] : [left, right];
  const keys = graph.keys
    .filter(({ relations }) => relations & probe.set && relations & build.set)
    .map((key) => predicate('=', memberIn(key, probe.set).column, memberIn(key, build.set).column));
  const residual = graph.edges.filter((edge) => isCompletedBy(edge, left.set, right.set));
  const conditions = [...keys, ...residual.map(({ condition }) => condition)];
  const join = joined('inner', assemble(graph, probe), assemble(graph, build), conditions);
  return rememberRows({ ...join, build: 'right' }, rows);
}

/** The conditions that read one relation alone. */
function conditionsWithin(graph: JoinGraph, relation: RelationSet): Expr[] {
  const equalities = graph.keys.flatMap(({ members }) => {
    const own = members.filter((member) => member.relation === relation);
    return own.slice(1).map(({ column }) => predicate('=', own[0].column, column));
  });
  return [...equalities, ...graph.edges.filter((edge) => edge.relations === relation).map((edge) => edge.condition)];
}

function shouldBuildLeft(leftRows: number, rightRows: number): boolean {
  return leftRows < rightRows && rightRows > TINY;
}

/** A join that came from a subquery or a filter must keep the order of a sorted left side. */
function withBuildSide(join: Join, leftRows: number, rightRows: number): Join {
  const mustStreamLeft = join.type === 'single' || !!join.mark?.test || isSorted(join.left);
  return { ...join, build: !mustStreamLeft && shouldBuildLeft(leftRows, rightRows) ? 'left' : 'right' };
}
