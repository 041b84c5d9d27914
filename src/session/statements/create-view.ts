import {
  countsAsView,
  displayName,
  type Environment,
  isTemporaryKey,
  keyFor,
  newTableId,
  type ObjectName,
  type TableDefinition,
  type ViewDefinition,
} from '../../catalog/definitions.ts';
import { expectedView, temporaryReference, viewColumnCount } from '../../errors/conditions/catalog.ts';
import { recursiveView } from '../../errors/conditions/names.ts';
import { invalidSyntax } from '../../errors/conditions/syntax.ts';
import type { ColumnDefinition, CreateView } from '../../plan/unresolved/definition.ts';
import { rejectDuplicates } from '../../types/field-names.ts';
import { scopeOf } from '../names.ts';
import { Resolver } from '../resolver.ts';
import type { Run } from '../run.ts';
import { withAbsolutePaths, withoutPositions } from '../stored-sql.ts';
import { requireDistinctNames } from './columns.ts';
import { claimName, putObject } from './objects.ts';
import { command, type Prepared } from './prepared.ts';

type ViewText = Pick<CreateView, 'query' | 'text' | 'columns' | 'comment' | 'properties' | 'schemaMode'>;

export async function createView(statement: CreateView, run: Run): Promise<Prepared> {
  const { scope, onExisting, query } = statement;
  const claim = await claimName(statement.name, { space: 'relation', scope, onExisting }, run);
  if (!claim) return command('CREATE VIEW', () => {});
  const { name, existing } = claim;
  if (existing && !countsAsView(existing)) throw expectedView(displayName(name));
  const withoutFiles = query.kind === 'read' && query.paths.length === 0;
  const definition = withoutFiles ? viewOfRows(name, query.schema ?? []) : await viewDefinition(name, statement, run);
  return command('CREATE VIEW', () => putObject({ definition, segments: [] }, run));
}

/** What is asked for as a view, but has rows of its own. */
export function viewOfRows(name: ObjectName, columns: readonly ColumnDefinition[]): TableDefinition {
  if (scopeOf(name) === 'shared') requireDistinctNames(columns);
  const transient = scopeOf(name) === 'global' || undefined;
  return { kind: 'table', ...name, id: newTableId(name.name), columns, madeAsView: true, transient };
}

export async function viewDefinition(name: ObjectName, view: ViewText, run: Run): Promise<ViewDefinition> {
  const { text, comment, properties, schemaMode } = view;
  const query = withAbsolutePaths(view.query, run.session.engine.guard);
  const resolver = definitionResolver(run);
  const { fields } = await run.analyze(query, resolver);
  if (run.used.has(keyFor('relation', name))) throw recursiveView(displayName(name));
  const named = view.columns ?? fields;
  if (named.length !== fields.length) {
    const variant = named.length > fields.length ? 'NOT_ENOUGH_DATA_COLUMNS' : 'TOO_MANY_DATA_COLUMNS';
    throw viewColumnCount.variant(variant, named.length, fields.length);
  }
  if (scopeOf(name) === 'shared') rejectDuplicates(named.map((column) => column.name));
  return {
    kind: 'view',
    ...name,
    text,
    plan: text === undefined || run.dynamic ? withoutPositions(query) : undefined,
    columns: fields.map((found, i) => ({ ...found, name: named[i].name, comment: named[i].comment })),
    queryColumns: fields.map((found) => found.name),
    schemaMode,
    environment: environmentOf(name, resolver, run),
    transient: scopeOf(name) === 'global' || undefined,
    comment,
    properties,
  };
}

/** For the body of a view or function, which has no parameters to give later. */
export function definitionResolver(run: Run): Resolver {
  run.parameter = () => {
    throw invalidSyntax('A view or a function cannot hold a parameter of the statement that creates it');
  };
  run.dataFrames.ignoreCaches();
  return new Resolver(run);
}

/** Call once the body has been analyzed with `resolver`. */
export function environmentOf(name: ObjectName, resolver: Resolver, run: Run): Environment {
  if (scopeOf(name) === 'shared') {
    const passing = [...resolver.used.values()].find(({ definition }) => scopeOf(definition) !== 'shared');
    if (passing) throw temporaryReference(displayName(name), displayName(passing.definition));
    if (resolver.usesVariables) throw temporaryReference(displayName(name), '(a variable)');
  }
  const checkpoints = resolver.checkpoints.size > 0 ? [...resolver.checkpoints] : undefined;
  if (checkpoints && scopeOf(name) !== 'temporary') throw temporaryReference(displayName(name), '(a checkpoint)');
  const { settings } = run.session;
  const temporary = [...resolver.used.keys()].filter(isTemporaryKey);
  return {
    syntax: run.syntax,
    settings: settings.captured(),
    database: settings.currentDatabase,
    temporary,
    checkpoints,
    readsFiles: resolver.readsFiles,
  };
}
