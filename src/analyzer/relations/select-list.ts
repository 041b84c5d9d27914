import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { ambiguousLateralAlias } from '../../errors/conditions/names.ts';
import { type Column, type Expr, newColumn } from '../../plan/expr.ts';
import { asNullable, isPassThrough } from '../../plan/output.ts';
import type { Attribute, Expression } from '../../plan/unresolved/expression.ts';
import type { Name } from '../../plan/unresolved/node.ts';
import type { DataType } from '../../types/data-type.ts';
import { positioned } from '../environment.ts';
import { aliased, parsed, resolveExpression } from '../expressions/expression.ts';
import { followPath } from '../expressions/extraction.ts';
import { refuseGenerators } from '../expressions/placement.ts';
import { type Enclosure, outputName, type Scope, type Term } from '../expressions/scope.ts';
import { expandStar, isStar } from '../expressions/stars.ts';
import { SetCalls } from '../postgres/set-functions.ts';
import { type Generation, generationOf } from './table-functions.ts';

/** One column of a select list. It passes a column through if `expr` is `column` itself. */
export interface SelectItem {
  readonly column: Column;
  readonly expr: Expr;
  readonly qualifier: Name;
  /** 0, or one more than the greatest depth of the earlier items that it reads through their aliases. */
  readonly depth: number;
  readonly position?: number;
  /** A generator's column, which exists only above the aggregation. */
  readonly isGenerated?: boolean;
}

const ALIAS_REFUSALS: Readonly<Record<Enclosure, string>> = {
  aggregate: 'LATERAL_COLUMN_ALIAS_IN_AGGREGATE_FUNC',
  window: 'LATERAL_COLUMN_ALIAS_IN_WINDOW',
  generator: 'LATERAL_COLUMN_ALIAS_IN_GENERATOR',
};

/** Resolves a select list from left to right, so that each item can read the aliases before it. */
export class SelectList {
  readonly items: SelectItem[] = [];
  readonly #generations: Generation[] = [];
  readonly #sets = new SetCalls();
  readonly #scope: Scope;
  readonly #aliases = new Map<string, SelectItem[]>();
  #depth = 0;

  constructor(scope: Scope) {
    this.#scope = { ...scope, sets: this.#sets, findAlias: (name, within) => this.#findAlias(name, within) };
  }

  get generations(): readonly Generation[] {
    return [...this.#generations, ...this.#sets.generations(this.#scope.env)];
  }

  add(written: Expression, expected?: DataType): void {
    const node = parsed(written, this.#scope.env);
    this.#depth = 0;
    try {
      if (isStar(node)) for (const term of expandStar(node, this.#scope)) this.addTerm(term);
      else this.#addExpression(node, expected);
    } catch (thrown) {
      throw positioned(thrown, node.position);
    }
  }

  addTerm(term: Term, position?: number, depth = 0): SelectItem {
    const { expr, qualifier } = term;
    const column = qualifier && expr.kind === 'column' ? expr : newColumn(outputName(term), expr.type, expr.nullable);
    const item = { column, expr, qualifier: qualifier ?? [], depth, position, isGenerated: this.#sets.areReadBy(expr) };
    this.items.push(item);
    return item;
  }

  #addExpression(node: Expression, expected: DataType | undefined): void {
    const alias = node.kind === 'alias' ? node : undefined;
    const source = alias?.value ?? node;
    const term = resolveExpression(source, this.#scope, expected);
    if (term.expr.kind === 'generator') {
      const generation = generationOf(term.expr, alias?.names);
      this.#generations.push(generation);
      for (const column of generation.generated) {
        const item = { column, expr: column, qualifier: [], depth: 0, isGenerated: true };
        this.items.push(item);
        this.#define(item);
      }
      return;
    }
    refuseGenerators(term.expr);
    const name = this.#scope.env.dialect.columnName?.(source, term.expr) ?? term.name;
    const item = this.addTerm(alias ? aliased(term, alias) : { ...term, name }, source.position, this.#depth);
    const isField = source.kind === 'attribute' && term.expr.kind === 'call' && term.name !== undefined;
    if (alias || isField) this.#define(item);
  }

  #define(item: SelectItem): void {
    const key = this.#scope.env.fold(item.column.name);
    this.#aliases.set(key, [...(this.#aliases.get(key) ?? []), item]);
  }

  #findAlias({ name: [name, ...path], planId }: Attribute, within: Enclosure | undefined): Term | undefined {
    const { env, grouping } = this.#scope;
    const found =
      planId === undefined && env.dialect.readsEarlierAliases ? this.#aliases.get(env.fold(name)) : undefined;
    if (!found) return undefined;
    // Spark resolves variables before it makes a generator's columns.
    if (found.every((item) => item.isGenerated) && env.context.variable?.([name])) return undefined;
    if (found.length > 1) throw ambiguousLateralAlias(name);
    const [{ column, depth }] = found;
    const isGenerated = found[0].isGenerated === true;
    if (within && !(isGenerated && within === 'generator')) {
      throw unsupportedFeature.variant(ALIAS_REFUSALS[within], `Reading the alias \`${name}\` inside this ${within}`);
    }
    this.#depth = Math.max(this.#depth, depth + 1);
    const read = grouping?.id ? asNullable(column) : column;
    return followPath(
      { expr: read, name, label: () => (isGenerated ? name : `lateralAliasReference(${name})`) },
      path,
      env,
    );
  }
}

/** The item with another expression, which may be more nullable than the one that it replaces. */
export function withExpr(item: SelectItem, expr: Expr): SelectItem {
  if (expr === item.expr) return item;
  const isStillColumn = isPassThrough(item) && expr.kind === 'column';
  const column = isStillColumn ? { ...expr, name: item.column.name } : { ...item.column, nullable: expr.nullable };
  return { ...item, column, expr };
}
