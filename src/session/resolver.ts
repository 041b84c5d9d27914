import type { AnalysisContext, CatalogEntry, ParameterKey, ParameterValue, SqlFunction } from '../analyzer/context.ts';
import type { CachedRelation } from '../analyzer/data-frames/cached.ts';
import { scriptDefinition } from '../analyzer/expressions/scripts.ts';
import {
  CATALOG_NAME,
  displayName,
  type Environment,
  fieldsOf,
  isRelation,
  keyFor,
  keyOf,
  type NameSpace,
  type RelationDefinition,
} from '../catalog/definitions.ts';
import { tableOf } from '../catalog/segment.ts';
import { type Entry, versionOf } from '../catalog/snapshot.ts';
import { tableFromRows } from '../catalog/table-from-rows.ts';
import type { TableSource } from '../executor/table-source.ts';
import type { FunctionDefinition } from '../functions/registry.ts';
import { type Literal, literal, type ScriptHost } from '../plan/expr.ts';
import type { Plan, TableHandle } from '../plan/logical.ts';
import type { Checkpointed, LocalArrow, LocalRows } from '../plan/unresolved/data-frame.ts';
import type { Dialect, Name } from '../plan/unresolved/node.ts';
import type { Read, Relation, Table } from '../plan/unresolved/relation.ts';
import { isFormatName } from '../sources/formats.ts';
import type { Datum } from '../types/datum.ts';
import { dependOn, isUnchanged } from './cache-basis.ts';
import { openLocation } from './file-tables.ts';
import { candidates, clusterName, qualifierOf, variableKey } from './names.ts';
import type { Run } from './run.ts';
import { functionOf, scriptHostOf } from './scripts.ts';
import { Settings } from './settings/settings.ts';
import { bodyOf, queryOf, schemaModeOf } from './stored-sql.ts';
import type { SystemRelation } from './system.ts';
import { NotReady } from './table-bindings.ts';

/** Tells the analyzer what names mean: in a statement, or with an `environment` inside a view or function. */
export class Resolver implements AnalysisContext {
  readonly settings: Settings;
  readonly session: AnalysisContext['session'];
  readonly evaluate: AnalysisContext['evaluate'];
  /** The objects that were named here directly, by key. */
  readonly used = new Map<string, Entry>();
  /** The ids of the checkpoints that are read here directly. */
  readonly checkpoints = new Set<string>();
  readsFiles = false;
  /** The run's own resolver also counts those of the views and functions that it has reached. */
  usesVariables = false;
  readonly #run: Run;
  readonly #environment: Environment | undefined;

  constructor(run: Run, environment?: Environment) {
    const { settings, user } = run.session;
    this.#run = run;
    this.#environment = environment;
    this.settings = environment ? new Settings(environment.settings) : settings;
    this.session = {
      user,
      database: settings.currentDatabase,
      get startedAt() {
        return run.startedAt;
      },
    };
    this.evaluate = run.constants.evaluate;
  }

  find(space: NameSpace, name: Name): Entry | undefined {
    const path = [this.#environment?.database ?? this.session.database, ...this.settings.searchPath.slice(1)];
    for (const candidate of path.flatMap((database) => candidates(name, database))) {
      const key = keyFor(space, candidate);
      if (candidate.database === null && this.#environment?.temporary.includes(key) === false) continue;
      const entry = this.#run.transaction.get(key);
      if (entry) return entry;
    }
    return undefined;
  }

  findRelation(table: Table): CatalogEntry | undefined {
    const bound = this.#run.boundTables.get(table);
    if (bound) return bound;
    const entry = this.#use(this.find('relation', table.name));
    if (entry) return this.#relation(entry as Entry<RelationDefinition>);
    const system = this.#run.system?.findRelation(table.name);
    if (system) return this.#systemRelation(system);
    const [format, path, extra] = table.name;
    if (path === undefined || extra !== undefined || !isFormatName(format)) return this.#clusterTable(table.name);
    const read: Read = { kind: 'read', format, paths: [path], options: table.options };
    return { kind: 'table', qualifier: table.name, table: this.openFiles(read) };
  }

  relationNames(): string[] {
    const relations = this.#run.transaction
      .entries()
      .map(({ definition }) => definition)
      .filter(isRelation);
    return relations.map((found) => (found.database === this.session.database ? found.name : displayName(found)));
  }

  openFiles(read: Read): TableHandle {
    if (!this.#environment?.readsFiles) this.#run.requireAdmin('Naming files on the server');
    this.readsFiles = true;
    const key = JSON.stringify([read.paths, read.format, read.options, read.schema, this.settings.timeZone]);
    return this.#run.tables.opened(key, read.paths.join(', '), () => this.#run.openFiles(read, this.settings.timeZone));
  }

  openRows(table: LocalRows, read: () => Datum[][]): TableHandle {
    return this.#run.dataFrames.openRows(table, read);
  }

  openArrow(table: LocalArrow): TableHandle {
    return this.#run.dataFrames.openArrow(table);
  }

  findCached(dataFrame: Relation): CachedRelation | undefined {
    if (this.#run.usesCluster) return undefined;
    return this.#run.dataFrames.findCached(
      dataFrame,
      this.settings,
      this.#environment?.database ?? this.session.database,
    );
  }

  openCheckpoint({ id }: Checkpointed): CachedRelation {
    this.checkpoints.add(id);
    return this.#run.dataFrames.openCheckpoint(id);
  }

  rowsOf(plan: Plan, key: object): Datum[][] {
    this.#run.isOneOff = true;
    return this.#run.dataFrames.rowsOf(plan, key);
  }

  findFunction(name: Name, dialect: Dialect): SqlFunction | FunctionDefinition | undefined {
    const definition = this.#use(this.find('function', name))?.definition;
    if (definition?.kind !== 'function') return this.#systemFunction(name, dialect);
    if (definition.language === 'javascript')
      return scriptDefinition(definition.name, functionOf(definition), this.scriptHost(false));
    const { parameters, returns, returnsTable, environment } = definition;
    const context = new Resolver(this.#run, environment);
    return { kind: 'sql', parameters, returns, returnsTable, body: bodyOf(definition), context };
  }

  /** The code in a view was let in when the view was made. */
  scriptHost(inline: boolean): ScriptHost {
    if (inline && !this.#environment) this.#run.requireAdmin('Running JavaScript of your own');
    return scriptHostOf(this.#run);
  }

  variable(name: Name): Literal | undefined {
    const found = this.#run.session.variables.get(variableKey(name) ?? '\0');
    if (found) for (const resolver of [this, this.#run.resolver]) resolver.usesVariables = true;
    return found?.value;
  }

  parameter(key: ParameterKey): ParameterValue | undefined {
    const given = this.#environment ? undefined : this.#run.parameter(key);
    if (this.#run.parameterUses && !this.#environment) return this.#run.parameterUses.note(key, given);
    return given && 'type' in given ? literal(given.value, given.type) : given;
  }

  #use(entry: Entry | undefined): Entry | undefined {
    if (entry) for (const used of [this.used, this.#run.used]) used.set(keyOf(entry.definition), entry);
    return entry;
  }

  #relation(entry: Entry<RelationDefinition>): CatalogEntry {
    const { definition } = entry;
    const qualifier = qualifierOf(definition);
    const fields = fieldsOf(definition);
    const table = (open: () => Promise<TableSource>, stored?: Entry): CatalogEntry => {
      const origin = stored?.segments ?? 'source';
      const handle = this.#run.tables.deferred(String(versionOf(entry)), displayName(definition), fields, open, origin);
      if (stored) this.#run.tables.markStored(handle, keyOf(stored.definition));
      return { kind: 'table', qualifier, table: handle, unpadded: !stored };
    };
    const cache = this.#run.usesCluster ? undefined : this.#freshCache(definition);
    if (cache) return table(() => tableOf(cache.segments, fields, this.#run.work), cache);
    if (definition.kind === 'table') {
      const { location } = definition;
      const run = this.#run;
      return location
        ? table(() => openLocation(definition, location, this.settings.timeZone, run))
        : table(() => tableOf(entry.segments, fields, run.work), entry);
    }
    const context = new Resolver(this.#run, definition.environment);
    return {
      kind: 'view',
      qualifier,
      query: queryOf(definition),
      columns: fields,
      schemaMode: schemaModeOf(definition),
      context,
    };
  }

  #systemFunction(name: Name, dialect: Dialect): FunctionDefinition | undefined {
    const found = this.#run.system?.findFunction(name, dialect);
    this.#run.isOneOff ||= found !== undefined;
    return found;
  }

  #systemRelation({ qualifier, fields, rows }: SystemRelation): CatalogEntry {
    const listing = this.#run.listCluster();
    if (listing) throw new NotReady(listing);
    const { tables, work } = this.#run;
    const open = async (): Promise<TableSource> => work.hold(await tableFromRows(fields, [rows()], work));
    const name = qualifier.join('.');
    return { kind: 'table', qualifier, table: tables.deferred(name, name, fields, open) };
  }

  #clusterTable(name: Name): CatalogEntry | undefined {
    const run = this.#run;
    if (!run.usesCluster) return undefined;
    const fullName = clusterName(name, this.#environment?.database ?? this.session.database);
    const find = async (): Promise<TableSource | undefined> => (await run.onCluster()).findTable(fullName);
    const table = run.tables.openedIfThere(JSON.stringify(['cluster', fullName]), fullName.join('.'), find);
    return table && { kind: 'table', qualifier: fullName.length === 2 ? [CATALOG_NAME, ...fullName] : fullName, table };
  }

  #freshCache(definition: RelationDefinition): Entry | undefined {
    const cache = this.#run.transaction.get(keyFor('cache', definition));
    if (cache?.definition.kind !== 'cache' || !isUnchanged(cache.definition.basis, this.#run)) return undefined;
    dependOn(cache.definition.basis, this.#run);
    return cache;
  }
}
