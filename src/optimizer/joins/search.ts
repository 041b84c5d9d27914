import { internalError } from '../../errors/conditions/general.ts';
import type { JoinGraph, Link, RelationSet } from './join-graph.ts';

/** The exhaustive search takes time that grows as 3 to this power. */
const MAX_EXHAUSTIVE = 10;

/** Costs for a row, against 1 for a row that a join gives. Most probing rows that miss are dropped at their scan. */
const BUILD_COST = 2;
const STORE_COST = 0.4;
const PROBE_COST = 0.25;
const PAIR_COST = 0.25;

export type JoinTree = Readonly<{
  set: RelationSet;
  rows: number;
  cost: number;
  sides?: readonly [JoinTree, JoinTree];
}>;

/** The cheapest tree of joins that is found. It has a cross product only where no condition links the parts. */
export function searchJoinOrder(graph: JoinGraph): JoinTree {
  const leaves = graph.relations.map((_, i) => ({ set: 1 << i, rows: graph.rows(1 << i), cost: 0 }));
  return joinGreedily(graph, bestConnectedTrees(graph, joinGreedily(graph, leaves, MAX_EXHAUSTIVE)), 1)[0];
}

function joinCost(graph: JoinGraph, left: JoinTree, right: JoinTree, link: Link, rows: number): number {
  const build = left.rows < right.rows ? left : right;
  const probe = build === left ? right : left;
  const matching = probe.rows * (link === 'keys' ? PROBE_COST : build.rows * PAIR_COST);
  return build.rows * (BUILD_COST + graph.width(build.set) * STORE_COST) + matching + rows;
}

/** Dynamic programming over connected groups of the parts. Returns the best tree of each of the largest groups. */
function bestConnectedTrees(graph: JoinGraph, parts: readonly JoinTree[]): JoinTree[] {
  // Bit `i` of a group's number stands for `parts[i]`, so a group comes after its subgroups.
  const best = new Array<JoinTree | undefined>(1 << parts.length).fill(undefined);
  for (const [i, part] of parts.entries()) best[1 << i] = part;
  for (let group = 3; group < best.length; group++) {
    for (let subgroup = (group - 1) & group; subgroup > 0; subgroup = (subgroup - 1) & group) {
      const left = best[subgroup];
      const right = left && best[group ^ subgroup];
      if (!left || !right || (left.set > right.set && !graph.isDependent(right.set))) continue;
      const link = graph.link(left.set, right.set);
      if (!link || link === 'none') continue;
      const rival = best[group];
      const set = left.set | right.set;
      const rows = rival?.rows ?? graph.rows(set);
      const cost = left.cost + right.cost + joinCost(graph, left, right, link, rows);
      if (!rival || cost < rival.cost) best[group] = { set, rows, cost, sides: [left, right] };
    }
  }
  const largest: JoinTree[] = [];
  let covered = 0;
  for (let group = best.length - 1; covered < best.length - 1; group--) {
    const tree = best[group];
    if (!tree || group & covered) continue;
    largest.unshift(tree);
    covered |= group;
  }
  return largest;
}

/** Makes the cheapest join, again and again, until no more than `count` trees are left. */
function joinGreedily(graph: JoinGraph, parts: readonly JoinTree[], count: number): readonly JoinTree[] {
  let trees = parts;
  while (trees.length > count) {
    let choice: JoinTree | undefined;
    let [lowest, isLinked] = [Infinity, false];
    for (const left of trees) {
      for (const right of trees) {
        if (left.set >= right.set && !graph.isDependent(right.set)) continue;
        const link = graph.link(left.set, right.set);
        if (!link || (link === 'none' && isLinked)) continue;
        const set = left.set | right.set;
        const rows = graph.rows(set);
        const cost = joinCost(graph, left, right, link, rows);
        if (choice && cost >= lowest && isLinked === (link !== 'none')) continue;
        choice = { set, rows, cost: left.cost + right.cost + cost, sides: [left, right] };
        [lowest, isLinked] = [cost, link !== 'none'];
      }
    }
    if (!choice) throw internalError('a join has no valid order');
    const { set } = choice;
    trees = [...trees.filter((tree) => !(tree.set & set)), choice];
  }
  return trees;
}
