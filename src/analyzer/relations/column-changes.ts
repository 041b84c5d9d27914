// Relations that rename, add or drop columns and keep the rest.

import { columnAliasMismatch, duplicateColumn, tableFunctionAliasMismatch } from '../../errors/conditions/names.ts';
import { pipeHoldsAggregate } from '../../errors/conditions/queries.ts';
import { holds } from '../../plan/expr-tree.ts';
import type { Name } from '../../plan/unresolved/node.ts';
import type { Drop, RenameColumns, SubqueryAlias, WithColumns } from '../../plan/unresolved/relation.ts';
import type { Environment } from '../environment.ts';
import { columnNotFound, columnsNamed, columnTerm, findColumn } from '../expressions/columns.ts';
import { parsed } from '../expressions/expression.ts';
import { scopeOf } from '../expressions/scope.ts';
import type { Resolved } from '../resolved.ts';
import { select } from './project.ts';
import { SelectList } from './select-list.ts';

/** Gives the columns a qualifier, and new names if there are any. What lies beneath goes out of reach. */
export function withNames(
  { plan, columns }: Resolved,
  names: readonly string[] | undefined,
  qualifier: Name,
): Resolved {
  if (names && names.length !== columns.length) throw columnAliasMismatch(names.length, columns.length);
  const renamed = columns.map(({ column }, i) => ({
    column: names ? { ...column, name: names[i] } : column,
    qualifier,
  }));
  return { plan, columns: renamed, hidden: [] };
}

export function resolveSubqueryAlias(node: SubqueryAlias, input: Resolved): Resolved {
  const { columns: names, alias } = node;
  if (node.input.kind === 'tableFunction' && names && names.length !== input.columns.length) {
    throw tableFunctionAliasMismatch(names.length, input.columns.length);
  }
  return withNames(input, names, [alias]);
}

export function resolveRenames({ renames }: RenameColumns, input: Resolved, env: Environment): Resolved {
  const columns = input.columns.map((named) => {
    const name = renames.reduce((old, [from, to]) => (env.fold(old) === env.fold(from) ? to : old), named.column.name);
    return name === named.column.name ? named : { column: { ...named.column, name }, qualifier: [] };
  });
  return { ...input, columns, beneath: { input } };
}

export function resolveWithColumns(node: WithColumns, input: Resolved, env: Environment): Resolved {
  const changes = new Map<string, WithColumns['columns'][number]>();
  for (const change of node.columns) {
    const { name, value } = change;
    if (changes.has(env.fold(name))) throw duplicateColumn(name);
    changes.set(env.fold(name), change);
    if (node.mustExist && !findColumn({ kind: 'attribute', name: [name] }, input, env)) {
      throw columnNotFound({ name: [name] }, input).at(value.position);
    }
  }
  const list = new SelectList(scopeOf(input, env));
  const add = ({ name, value }: WithColumns['columns'][number]): void =>
    list.add({ kind: 'alias', value, names: [name] });
  for (const named of input.columns) {
    const change = changes.get(env.fold(named.column.name));
    if (change) add(change);
    else list.addTerm(columnTerm(named));
  }
  for (const change of node.columns) if (columnsNamed(change.name, input.columns, env).length === 0) add(change);
  if (node.mustExist && list.items.some(({ expr }) => holds(expr, 'aggregate'))) throw pipeHoldsAggregate('SET');
  return select(list, input, env);
}

export function resolveDrop(node: Drop, input: Resolved, env: Environment): Resolved {
  const attributes = node.columns.map((column) => parsed(column, env)).filter((column) => column.kind === 'attribute');
  if (node.mustExist) {
    const list = new SelectList(scopeOf(input, env));
    list.add({ kind: 'star', except: attributes.map(({ name }) => name), position: attributes[0]?.position });
    return select(list, input, env);
  }
  const dropped = new Set<unknown>();
  for (const attribute of attributes) {
    if (attribute.planId === undefined && attribute.name.length === 1) {
      for (const named of columnsNamed(attribute.name[0], input.columns, env)) dropped.add(named);
    } else {
      const expr = findColumn(attribute, input, env)?.expr;
      for (const named of input.columns) if (expr?.kind === 'column' && named.column.id === expr.id) dropped.add(named);
    }
  }
  return { ...input, columns: input.columns.filter((named) => !dropped.has(named)), beneath: { input } };
}
