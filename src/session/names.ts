import { CATALOG_NAME, DEFAULT_DATABASE, GLOBAL_DATABASE, type ObjectName } from '../catalog/definitions.ts';
import { invalidObjectName, qualifiedTemporaryName, tooManyNameParts } from '../errors/conditions/catalog.ts';
import type { Scope } from '../plan/unresolved/definition.ts';
import type { Name } from '../plan/unresolved/node.ts';

const MAX_NAME_LENGTH = 255;

/** The schema in which the system catalogs show a session's temporary objects. */
export const TEMPORARY_SCHEMA = 'pg_temp_1';
const TEMPORARY_SCHEMAS = ['pg_temp', TEMPORARY_SCHEMA];

/** PostgreSQL clients put the name of the database that they connected to where Spark has its catalog's. */
const CATALOG_NAMES = new Set([CATALOG_NAME, 'spark', 'postgres']);

export const RESERVED_DATABASES = new Set([GLOBAL_DATABASE, ...TEMPORARY_SCHEMAS, 'pg_catalog', 'information_schema']);

function withoutCatalog(name: Name, parts: number): Name {
  return name.length > parts && CATALOG_NAMES.has(name[0].toLowerCase()) ? name.slice(1) : name;
}

function databaseNamed(part: string): string {
  const folded = part.toLowerCase();
  return folded === 'public' ? DEFAULT_DATABASE : folded;
}

/** The objects that a name may mean, in the order in which to try them. */
export function candidates(written: Name, currentDatabase: string): ObjectName[] {
  const [first, second, extra] = withoutCatalog(written, 2);
  if (first === undefined || extra !== undefined) return [];
  if (second === undefined)
    return [null, databaseNamed(currentDatabase)].map((database) => ({ database, name: first }));
  const database = databaseNamed(first);
  return [{ database: TEMPORARY_SCHEMAS.includes(database) ? null : database, name: second }];
}

/** What a table is called on a cluster, which may have catalogs of its own. */
export function clusterName(written: Name, currentDatabase: string): Name {
  const found = candidates(written, currentDatabase).at(-1);
  return found?.database ? [found.database, found.name] : written;
}

/** The name that a new object gets. */
export function newObjectName(written: Name, scope: Scope, currentDatabase: string): ObjectName {
  const found = candidates(written, currentDatabase).at(-1);
  if (!found) throw tooManyNameParts(written.join('.'));
  checkName(found.name);
  if (scope === 'shared') return found;
  const database = scope === 'global' ? GLOBAL_DATABASE : null;
  if (written.length > 1 && found.database !== database) throw qualifiedTemporaryName(written.join('.'));
  return { database, name: found.name };
}

export function databaseName(written: Name): string {
  const [name, extra] = withoutCatalog(written, 1);
  if (name === undefined || extra !== undefined) throw tooManyNameParts(written.join('.'));
  checkName(name);
  return databaseNamed(name);
}

export function scopeOf({ database }: ObjectName): Scope {
  return database === null ? 'temporary' : database === GLOBAL_DATABASE ? 'global' : 'shared';
}

/** The full name, by which a query can qualify the object's columns. */
export function qualifierOf(object: ObjectName): Name {
  if (object.database === null) return [object.name];
  return scopeOf(object) === 'global' ? [object.database, object.name] : [CATALOG_NAME, object.database, object.name];
}

/** Spark's pattern for SHOW: `*` is any text, `|` separates choices, and case is ignored. */
export function matchesPattern(name: string, pattern: string | undefined): boolean {
  const text = name.toLowerCase();
  const matches = (choice: string): boolean => {
    const [first = '', ...others] = choice.split('*');
    const last = others.pop();
    if (last === undefined) return text === first;
    let at = first.length;
    for (const part of others) at = text.includes(part, at) ? text.indexOf(part, at) + part.length : Infinity;
    return text.startsWith(first) && text.endsWith(last) && at + last.length <= text.length;
  };
  return pattern === undefined || pattern.trim().toLowerCase().split('|').some(matches);
}

function checkName(name: string): void {
  if (name === '' || name.length > MAX_NAME_LENGTH || name.includes('\0')) throw invalidObjectName(MAX_NAME_LENGTH);
}

/** Undefined if the name cannot be a variable's. */
export function variableKey(name: Name): string | undefined {
  const prefix = name.slice(0, -1).join('.').toLowerCase();
  return ['', 'session', 'system.session'].includes(prefix) ? name.at(-1)?.toLowerCase() : undefined;
}
