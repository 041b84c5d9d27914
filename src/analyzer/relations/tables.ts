import { recursiveView, tableOrViewNotFound } from '../../errors/conditions/names.ts';
import { newColumn } from '../../plan/expr.ts';
import type { TableHandle } from '../../plan/logical.ts';
import type { Name } from '../../plan/unresolved/node.ts';
import type { Table } from '../../plan/unresolved/relation.ts';
import { createEnvironment, type Environment, inOtherText } from '../environment.ts';
import { padColumns } from '../expressions/char-padding.ts';
import { type Resolved, resolvedOf } from '../resolved.ts';
import { withNames } from './column-changes.ts';
import { resolveRelation } from './relation.ts';

export function resolveTable(node: Table, env: Environment): Resolved {
  const known: string[] = [];
  for (let common = env.commonTables; common && node.name.length === 1; common = common.next) {
    if (env.fold(common.name) === env.fold(node.name[0])) return withNames(common.use(), undefined, node.name);
    known.push(common.name);
  }
  const entry = env.context.findRelation(node);
  if (!entry) throw tableOrViewNotFound(node.name.join('.'), [...known, ...env.context.relationNames()]);
  if (entry.kind === 'table') {
    const scan = scanOf(entry.table, entry.qualifier);
    return entry.unpadded ? resolvedOf(padColumns(scan.plan, env), entry.qualifier) : scan;
  }

  const fullName = entry.qualifier.join('.');
  if (env.expanding.includes(fullName)) throw recursiveView(fullName);
  const viewEnv = createEnvironment(entry.context, env.statement, [...env.expanding, fullName]);
  return withNames(
    inOtherText(() => resolveRelation(entry.query, viewEnv)),
    entry.columns,
    entry.qualifier,
  );
}

export function scanOf(table: TableHandle, qualifier: Name): Resolved {
  const output = table.fields.map(({ name, type, nullable }) => newColumn(name, type, nullable));
  return resolvedOf({ kind: 'scan', table, fields: output.map((_, i) => i), output }, qualifier);
}
