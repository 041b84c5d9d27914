import type { SqlFunction } from '../analyzer/context.ts';
import type { SqlFunctionDefinition, ViewDefinition } from '../catalog/definitions.ts';
import type { SchemaMode } from '../plan/unresolved/definition.ts';
import type { Expression } from '../plan/unresolved/expression.ts';
import { ANONYMOUS_SUBQUERY, type Relation } from '../plan/unresolved/relation.ts';
import { isUrl, type PathGuard } from '../sources/files/path-guard.ts';
import { parseExpression, parseQuery } from '../sql/parser.ts';
import { scopeOf } from './names.ts';

const viewQueries = new WeakMap<ViewDefinition, Relation>();
const functionBodies = new WeakMap<SqlFunctionDefinition, SqlFunction['body']>();

/** Positions in stored text would point at the wrong place in the statement that uses it. */
export function withoutPositions<Node>(node: Node): Node {
  return JSON.parse(JSON.stringify(node, (key, value) => (key === 'position' ? undefined : value)));
}

/** The server may next start in another folder. */
export function withAbsolutePaths(query: Relation, guard: PathGuard): Relation {
  return query.kind === 'read'
    ? { ...query, paths: query.paths.map((path) => (isUrl(path) ? path : guard.absolute(path))) }
    : query;
}

/** A view's query, cut to the columns that it had at first, since a table under `SELECT *` may have gained some. */
export function queryOf(view: ViewDefinition): Relation {
  let query = viewQueries.get(view);
  if (!query) {
    const { plan, text = '', queryColumns, environment } = view;
    query = plan ?? withoutPositions(parseQuery(text, environment.syntax));
    if (new Set(queryColumns.map((name) => name.toLowerCase())).size === queryColumns.length) {
      const expressions = queryColumns.map((name): Expression => ({ kind: 'attribute', name: [name] }));
      query = {
        kind: 'project',
        input: { kind: 'subqueryAlias', input: query, alias: ANONYMOUS_SUBQUERY },
        expressions,
      };
    }
    viewQueries.set(view, query);
  }
  return query;
}

/** Spark's defaults. A view that only names files has whatever types they have now. */
export function schemaModeOf(view: ViewDefinition): SchemaMode {
  if (view.plan?.kind === 'read') return 'evolution';
  return view.schemaMode ?? (scopeOf(view) === 'shared' ? 'compensation' : 'binding');
}

export function bodyOf(definition: SqlFunctionDefinition): SqlFunction['body'] {
  let body = functionBodies.get(definition);
  if (!body) {
    const { form, text } = definition.body;
    const options = definition.environment.syntax;
    const parsed = form === 'query' ? { query: parseQuery(text, options) } : { value: parseExpression(text, options) };
    body = { language: 'sql', text, ...withoutPositions(parsed) };
    functionBodies.set(definition, body);
  }
  return body;
}
