import { viewColumnChanged } from '../../errors/conditions/catalog.ts';
import { recursiveView, tableOrViewNotFound } from '../../errors/conditions/names.ts';
import { castTo } from '../../functions/binder.ts';
import { assign } from '../../plan/build.ts';
import { newColumn } from '../../plan/expr.ts';
import type { TableHandle } from '../../plan/logical.ts';
import type { SchemaMode } from '../../plan/unresolved/definition.ts';
import type { Name } from '../../plan/unresolved/node.ts';
import type { Table } from '../../plan/unresolved/relation.ts';
import { canUpCast } from '../../types/castability.ts';
import { type Field, typeName } from '../../types/data-type.ts';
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
  const { columns, qualifier, schemaMode = 'evolution' } = entry;
  const query = inOtherText(() => resolveRelation(entry.query, viewEnv));
  const view = withNames(
    query,
    columns?.map(({ name }) => name),
    qualifier,
  );
  return columns && schemaMode !== 'evolution' ? withStoredTypes(view, columns, schemaMode, qualifier, viewEnv) : view;
}

/** What lies under a view may have changed its types since the view was made. */
function withStoredTypes(
  view: Resolved,
  stored: readonly Field[],
  mode: SchemaMode,
  name: Name,
  env: Environment,
): Resolved {
  const changed = view.columns.map(({ column }, i) => typeName(column.type) !== typeName(stored[i].type));
  if (!changed.includes(true)) return view;
  const assignments = view.columns.map(({ column }, i) => {
    if (!changed[i]) return assign(column.name, column);
    const [from, to] = [column.type, stored[i].type];
    if (mode === 'binding' && !canUpCast(from, to))
      throw viewColumnChanged(name.join('.'), column.name, typeName(from), typeName(to));
    return assign(column.name, castTo(column, to, { ansi: true, timeZone: env.binding.settings.timeZone }));
  });
  return resolvedOf({ kind: 'project', input: view.plan, assignments }, name);
}

export function scanOf(table: TableHandle, qualifier: Name): Resolved {
  const output = table.fields.map(({ name, type, nullable }) => newColumn(name, type, nullable));
  return resolvedOf({ kind: 'scan', table, fields: output.map((_, i) => i), output }, qualifier);
}
