// Privileges follow from a user's role alone: everyone reads everything, and a reader changes only what is temporary.
import { objectNotFound, unknownPrivilege } from '../../../../src/errors/conditions/system.ts';
import type { Expr } from '../../../../src/plan/expr.ts';
import { arrayType, BOOLEAN, STRING } from '../../../../src/types/data-type.ts';
import type { Directory, User } from '../directory.ts';
import { TYPE_ENTRIES } from '../type-entries.ts';
import {
  constant,
  constantOf,
  lookUp,
  OBJECT,
  type Pairs,
  type Site,
  type SystemFunction,
  type SystemFunctions,
} from './define.ts';
import { type KindWithOid, oidOf } from './references.ts';

const READING = new Set(['SELECT', 'USAGE', 'EXECUTE', 'CONNECT', 'TEMP', 'TEMPORARY', 'MEMBER']);
const WRITING = new Set(['INSERT', 'UPDATE', 'DELETE', 'TRUNCATE', 'CREATE']);
const NEVER_HELD = new Set(['REFERENCES', 'TRIGGER']);

type Request = Readonly<{ user: User; reads: boolean; writes: boolean }>;
type Verdicts = (directory: Directory, request: Request) => Pairs;

function userOf(given: Expr | undefined, site: Site): User | undefined {
  const { users, statement } = site.directory;
  const value = given ? constantOf(given, 'user', site) : statement.session.user;
  const user = users.find(({ name, oid }) => name === value || BigInt(oid) === value);
  if (!user && value !== null) throw objectNotFound('role', String(value));
  return user;
}

/** A list asks whether any of its privileges is held. Nobody can grant one. */
function requestOf(user: User, list: string): Request {
  const asked = list.split(',').map((text) => text.trim().toUpperCase());
  const isKnown = (name: string): boolean => [READING, WRITING, NEVER_HELD].some((names) => names.has(name));
  const unknown = asked.find((name) => !isKnown(name.replace(/ WITH (GRANT|ADMIN) OPTION$/, '')));
  if (unknown !== undefined) throw unknownPrivilege(unknown);
  return { user, reads: asked.some((name) => READING.has(name)), writes: asked.some((name) => WRITING.has(name)) };
}

/** The verdict on a relation holds for its columns. It is NULL for a number that no column has. */
function forColumn(verdict: Expr, relation: Expr, column: Expr, site: Site): Expr {
  const pairs = site.directory.relations.map(({ oid, columns }) => [oid, columns.map(({ name }) => name)] as const);
  const exists = site.binder.call('system_has_column', [lookUp(relation, pairs, arrayType(STRING), site), column]);
  return site.binder.call('if', [exists, verdict, constant(undefined, BOOLEAN)]);
}

/** Its arguments are the user, who is optional, the object, its column if `ofColumn`, and the privileges. */
function privilege(kind: KindWithOid, verdicts: Verdicts, { ofColumn = false } = {}): SystemFunction {
  const required = ofColumn ? [OBJECT, OBJECT, STRING] : [OBJECT, STRING];
  return {
    summary: `Whether a user has a privilege on a ${ofColumn ? 'column' : kind}.`,
    forms: [required, [OBJECT, ...required]],
    rewrite(args, site) {
      const user = userOf(args.length > required.length ? args[0] : undefined, site);
      const list = constantOf(args[args.length - 1], 'privilege', site);
      if (!user || typeof list !== 'string') return constant(undefined, BOOLEAN);
      const object = oidOf(args[args.length - required.length], kind, site);
      const verdict = lookUp(object, verdicts(site.directory, requestOf(user, list)), BOOLEAN, site);
      return ofColumn ? forColumn(verdict, object, args[args.length - 2], site) : verdict;
    },
  };
}

function byRole(objects: (directory: Directory) => readonly Readonly<{ oid: number }>[]): Verdicts {
  return (directory, { user, reads, writes }) =>
    objects(directory).map(({ oid }) => [oid, reads || (writes && user.role !== 'reader')]);
}

const onRelations: Verdicts = ({ relations }, { user, reads, writes }) =>
  relations.map(({ oid, kind, origin }) => {
    const mayWrite = origin === 'temporary' || (origin === 'shared' && user.role !== 'reader');
    return [oid, reads || (writes && kind === 'r' && mayWrite)];
  });

const onSchemas = byRole(({ schemas }) => schemas);
const onDatabases = byRole(({ databases }) => databases);
const onFunctions = byRole(({ routines }) => routines);
const onTypes = byRole(() => TYPE_ENTRIES);
const onRoles: Verdicts = ({ users }, { user }) =>
  users.map(({ oid }) => [oid, user.role === 'admin' || user.oid === oid]);

export const PRIVILEGE_FUNCTIONS: SystemFunctions = {
  has_table_privilege: privilege('relation', onRelations),
  has_any_column_privilege: privilege('relation', onRelations),
  has_column_privilege: privilege('relation', onRelations, { ofColumn: true }),
  has_schema_privilege: privilege('schema', onSchemas),
  has_database_privilege: privilege('database', onDatabases),
  has_function_privilege: privilege('function', onFunctions),
  has_type_privilege: privilege('type', onTypes),
  pg_has_role: privilege('role', onRoles),
};
