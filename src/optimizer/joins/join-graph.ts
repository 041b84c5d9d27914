import { conjuncts } from '../../plan/calls.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import { outputIds, outputOf } from '../../plan/output.ts';
import { expressionsOf } from '../../plan/plan-tree.ts';
import { isNested } from '../../types/data-type.ts';
import { columnsOf } from '../columns.ts';
import { EqualColumns } from '../equal-columns.ts';
import { asJoinKey, columnsIn, estimateRows, rowsPerLeftRow } from '../estimates/cardinality.ts';
import { type ColumnEstimate, type ColumnLookup, keyDomain } from '../estimates/column-estimate.ts';
import { selectivityOf } from '../estimates/selectivity.ts';
import { equatedColumns, isEquality } from '../expressions/analysis.ts';
import { partition } from '../partition.ts';
import type { JoinRegion, Relation } from './join-region.ts';

const VARIABLE_WIDTH = 3;

/** A set of relations: bit `i` stands for relation number `i`. */
export type RelationSet = number;

export type KeyMember = Readonly<{ column: Column; relation: RelationSet; estimate: ColumnEstimate; rows: number }>;

/** Columns that must all be equal, with those of the fewest distinct values first. Any two can be a join's key. */
export type KeyClass = Readonly<{ relations: RelationSet; members: readonly KeyMember[] }>;

/** Any other condition. It is tested as soon as its relations are joined. */
export type Edge = Readonly<{ condition: Expr; relations: RelationSet; selectivity: number; isEquality: boolean }>;

/** How two sets of relations can be joined: by hashing, by testing every pair, or only as a cross product. */
export type Link = 'keys' | 'loop' | 'none';

/** Which of a region's relations can be joined with which, and how many rows each set of them gives. */
export class JoinGraph {
  readonly relations: readonly Relation[];
  readonly keys: readonly KeyClass[];
  readonly edges: readonly Edge[];
  /** The relations that have a `via`. */
  readonly dependents: RelationSet;
  readonly #owners = new Map<number, number>();
  readonly #prerequisites: readonly RelationSet[];
  readonly #widths: readonly number[];
  readonly #hasOwnKey: readonly boolean[];
  /** What each relation multiplies the number of rows by, before conditions. */
  readonly #factors: readonly number[];
  /** For each relation, the earlier ones with which it shares a composite key, and what independence gets wrong. */
  readonly #corrections: readonly (readonly { relation: RelationSet; factor: number }[])[];

  constructor({ relations, conditions }: JoinRegion) {
    this.relations = relations;
    relations.forEach(({ plan, via }, i) => {
      for (const { id } of outputOf(plan)) this.#owners.set(id, i);
      if (via?.mark) this.#owners.set(via.mark.column.id, i);
    });
    this.dependents = relations.reduce((set, { via }, i) => (via ? set | (1 << i) : set), 0);
    this.#prerequisites = relations.map(({ via, after }, i) =>
      via ? (after | this.#relationsOf(expressionsOf(via))) & ~(1 << i) : 0,
    );
    this.#hasOwnKey = relations.map(
      ({ via, plan }) =>
        !!via &&
        expressionsOf(via)
          .flatMap(conjuncts)
          .some((part) => asJoinKey(part, outputIds(plan))),
    );
    this.#factors = relations.map(({ plan, via }) => (via ? rowsPerLeftRow(via, this.#lookup) : estimateRows(plan)));
    this.#widths = relations.map(({ plan }) => outputOf(plan).reduce((width, column) => width + widthOf(column), 0));

    const isKey = (condition: Expr): boolean => {
      const pair = equatedColumns(condition);
      return !!pair && pair[0].id !== pair[1].id && !(this.#relationsOf(pair) & this.dependents);
    };
    const [equalities, others] = partition(conditions, isKey);
    this.keys = new EqualColumns(equalities).classes().map((columns) => this.#keyClass(columns));
    this.edges = others.map((condition) => ({
      condition,
      relations: this.#relationsOf([condition]) || 1,
      selectivity: selectivityOf([condition], this.#lookup),
      isEquality: isEquality(condition),
    }));
    this.#corrections = relations.map((_, i) => this.#compositeKeys(i));
  }

  readonly #lookup: ColumnLookup = (column) => columnsIn(this.relations[this.#owners.get(column.id) ?? 0].plan)(column);

  #relationsOf(exprs: readonly Expr[]): RelationSet {
    let set = 0;
    for (const expr of exprs) for (const { id } of columnsOf(expr)) set |= 1 << (this.#owners.get(id) ?? 0);
    return set;
  }

  #keyClass(columns: readonly Column[]): KeyClass {
    const members = columns.map((column) => {
      const relation = this.#relationsOf([column]);
      return { column, relation, estimate: this.#lookup(column), rows: this.#factors[indexOf(relation)] };
    });
    members.sort((a, b) => a.estimate.distinct - b.estimate.distinct);
    return { relations: this.#relationsOf(columns), members };
  }

  #compositeKeys(index: number): { relation: RelationSet; factor: number }[] {
    const corrections = [];
    for (let relation = 1; relation < 1 << index; relation <<= 1) {
      const pair = relation | (1 << index);
      const shared = this.keys.filter(({ relations }) => (relations & pair) === pair);
      if (shared.length < 2) continue;
      const keys = shared.map((key) => [memberIn(key, relation).estimate, memberIn(key, 1 << index).estimate] as const);
      const independent = keys.reduce((product, key) => product * keyDomain([key]), 1);
      corrections.push({ relation, factor: independent / keyDomain(keys) });
    }
    return corrections;
  }

  /** The estimated rows of a set's join, which do not depend on the order of joining. */
  rows(set: RelationSet): number {
    if (this.isDependent(set)) return estimateRows(this.relations[indexOf(set)].plan);
    let rows = 1;
    for (let rest = set; rest; rest &= rest - 1) {
      const index = indexOf(rest & -rest);
      let correction = 1;
      for (const { relation, factor } of this.#corrections[index]) {
        if (relation & set) correction = Math.max(correction, factor);
      }
      rows *= this.#factors[index] * correction;
    }
    for (const { members } of this.keys) {
      let seen = 0;
      for (const { relation, estimate } of members) {
        if (!(relation & set & ~seen)) continue;
        if (seen) rows /= estimate.distinct;
        seen |= relation;
      }
    }
    for (const { relations, selectivity } of this.edges) if (contains(set, relations)) rows *= selectivity;
    return Math.min(Math.max(rows, 1), Number.MAX_VALUE / 1e6) || 1;
  }

  /** About how many numbers it takes to store one row of the set. */
  width(set: RelationSet): number {
    let width = 0;
    for (let rest = set; rest; rest &= rest - 1) width += this.#widths[indexOf(rest & -rest)];
    return width;
  }

  /** Whether the set is one dependent relation alone, which can only be the right side of its own join. */
  isDependent(set: RelationSet): boolean {
    return (set & this.dependents) === set && (set & (set - 1)) === 0;
  }

  /** Undefined if the two may not be joined, in this order. */
  link(left: RelationSet, right: RelationSet): Link | undefined {
    if (this.isDependent(left)) return undefined;
    if (this.isDependent(right)) {
      const prerequisites = this.#prerequisites[indexOf(right)];
      if (!contains(left, prerequisites)) return undefined;
      if (this.#hasOwnKey[indexOf(right)]) return 'keys';
      return prerequisites || this.edges.some((edge) => isCompletedBy(edge, left, right)) ? 'loop' : 'none';
    }
    for (const { relations } of this.keys) if (relations & left && relations & right) return 'keys';
    let link: Link = 'none';
    for (const edge of this.edges) {
      if (!isCompletedBy(edge, left, right)) continue;
      if (edge.isEquality) return 'keys';
      link = 'loop';
    }
    return link;
  }
}

function widthOf({ type }: Column): number {
  return type.kind === 'string' || type.kind === 'binary' || isNested(type) ? VARIABLE_WIDTH : 1;
}

export function indexOf(relation: RelationSet): number {
  return 31 - Math.clz32(relation);
}

export function contains(set: RelationSet, subset: RelationSet): boolean {
  return (set & subset) === subset;
}

/** Whether joining these two is the first chance to test the edge. */
export function isCompletedBy({ relations }: Edge, left: RelationSet, right: RelationSet): boolean {
  return contains(left | right, relations) && !contains(left, relations) && !contains(right, relations);
}

/** The member from the set's largest relation, where a filter made from the other side's keys saves the most. */
export function memberIn({ members }: KeyClass, set: RelationSet): KeyMember {
  return members.filter(({ relation }) => relation & set).reduce((a, b) => (b.rows > a.rows ? b : a));
}
