import {
  displayName,
  type RelationDefinition,
  type TableDefinition,
  type ViewDefinition,
} from '../../catalog/definitions.ts';
import { unsupportedFeature } from '../../errors/conditions/general.ts';
import type { ColumnDefinition } from '../../plan/unresolved/definition.ts';
import type { Options } from '../../plan/unresolved/node.ts';
import { quoteIfNeeded, sqlLiteral } from '../../runtime/text/literal-text.ts';
import { type DataType, STRING, typeName } from '../../types/data-type.ts';
import { qualifierOf, scopeOf } from '../names.ts';

const SCOPE_WORDS = { shared: '', temporary: 'TEMPORARY ', global: 'GLOBAL TEMPORARY ' };
const SCHEMA_MODE_WORDS = { binding: 'BINDING', compensation: 'COMPENSATION', evolution: 'TYPE EVOLUTION' };

/** A type with its declared lengths. As `sql` it is in upper case, and can be parsed again. */
export function declaredType(type: DataType, sql = false): string {
  const cased = (text: string): string => (sql ? text.toUpperCase() : text);
  const listed = (kind: string, parts: readonly string[]): string => `${cased(kind)}<${parts.join(sql ? ', ' : ',')}>`;
  if (type.kind === 'string' && type.declared) return cased(`${type.declared.as}(${type.declared.length})`);
  if (type.kind === 'array') return listed('array', [declaredType(type.element, sql)]);
  if (type.kind === 'map') return listed('map', [declaredType(type.key, sql), declaredType(type.value, sql)]);
  if (type.kind !== 'struct') return cased(typeName(type));
  const member = ({ name, type: inner, nullable }: ColumnDefinition): string =>
    sql
      ? `${quoteIfNeeded(name)}: ${declaredType(inner, true)}${nullable ? '' : ' NOT NULL'}`
      : `${name}:${declaredType(inner)}`;
  return listed('struct', type.fields.map(member));
}

/** The statement, in the Spark dialect, that would create the object. */
export function createStatement(definition: RelationDefinition): string {
  const scope = scopeOf(definition);
  const name = (scope === 'shared' ? qualifierOf(definition) : [definition.name]).map(quoteIfNeeded).join('.');
  const head = `CREATE ${SCOPE_WORDS[scope]}${definition.kind.toUpperCase()} ${name}`;
  const lines = definition.kind === 'table' ? tableLines(head, definition) : viewLines(head, definition);
  return `${lines.filter(Boolean).join('\n')}\n`;
}

function tableLines(head: string, table: TableDefinition): (string | undefined)[] {
  const { columns, format = 'parquet', location, partitionBy } = table;
  return [
    block(head, columns.map(columnText)),
    `USING ${format}`,
    optionBlock('OPTIONS', location?.options),
    partitionBy && `PARTITIONED BY (${partitionBy.map(quoteIfNeeded).join(', ')})`,
    commentText(table.comment),
    location && `LOCATION ${quoted(location.path)}`,
    optionBlock('TBLPROPERTIES', table.properties),
  ];
}

function viewLines(head: string, view: ViewDefinition): (string | undefined)[] {
  const { plan, text } = view;
  if (text === undefined && plan?.kind === 'read' && plan.format && plan.paths.length === 1) {
    return [head, `USING ${plan.format}`, optionBlock('OPTIONS', [['path', plan.paths[0]], ...(plan.options ?? [])])];
  }
  if (text === undefined) throw unsupportedFeature(`SQL text for ${displayName(view)}, which was not written in SQL,`);
  const columns = view.columns.map(({ name, comment }) =>
    [quoteIfNeeded(name), commentText(comment)].filter(Boolean).join(' '),
  );
  const mode = view.schemaMode && `WITH SCHEMA ${SCHEMA_MODE_WORDS[view.schemaMode]}`;
  return [
    block(head, columns),
    commentText(view.comment),
    optionBlock('TBLPROPERTIES', view.properties),
    mode,
    `AS ${text}`,
  ];
}

function columnText({ name, type, nullable, default: initial, comment }: ColumnDefinition): string {
  const parts = [
    quoteIfNeeded(name),
    declaredType(type, true),
    !nullable && 'NOT NULL',
    initial && `DEFAULT ${initial}`,
    commentText(comment),
  ];
  return parts.filter(Boolean).join(' ');
}

function quoted(text: string): string {
  return sqlLiteral(text, STRING, 'UTC');
}

function commentText(comment: string | undefined): string | undefined {
  return comment === undefined ? undefined : `COMMENT ${quoted(comment)}`;
}

function block(head: string, items: readonly string[]): string {
  return `${head} (\n  ${items.join(',\n  ')})`;
}

function optionBlock(head: string, options: Options = []): string | undefined {
  return options.length > 0
    ? block(
        head,
        options.map((pair) => pair.map(quoted).join(' = ')),
      )
    : undefined;
}
