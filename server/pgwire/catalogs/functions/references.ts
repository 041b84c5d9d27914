// Between the names of objects and their OIDs. Casts to and from `regclass` and its like become these calls.
import { keyOfParts, keyOfText, type ObjectKind } from '../../../../src/functions/system/object-keys.ts';
import type { Expr } from '../../../../src/plan/expr.ts';
import { quoteIdentifier } from '../../../../src/runtime/postgres/names.ts';
import { TEMPORARY_SCHEMA } from '../../../../src/session/names.ts';
import { BIGINT, type DataType, STRING } from '../../../../src/types/data-type.ts';
import {
  OID,
  REGCLASS,
  REGNAMESPACE,
  REGPROC,
  REGPROCEDURE,
  REGROLE,
  REGTYPE,
} from '../../../../src/types/postgres-types.ts';
import type { Directory, Named } from '../directory.ts';
import { TYPE_ENTRIES, typeSpellings } from '../type-entries.ts';
import { find, lookUp, otherwise, type Pairs, type Site, type SystemFunctions } from './define.ts';

type Qualified = Named & Readonly<{ schema: Named; visible: boolean }>;
export type KindWithOid = Exclude<ObjectKind, 'setting'>;

const SCHEMA_ALIASES = new Map([
  ['public', ['public', 'default']],
  [TEMPORARY_SCHEMA, [TEMPORARY_SCHEMA, 'pg_temp']],
]);

const spellingsOf = ({ name }: Named): string[] => SCHEMA_ALIASES.get(name) ?? [name];

function qualifiedKeys(objects: readonly Qualified[]): Pairs {
  return objects.flatMap(({ oid, name, schema, visible }) => {
    const spellings = spellingsOf(schema).map((qualifier) => [qualifier, name]);
    return (visible ? [...spellings, [name]] : spellings).map((parts) => [keyOfParts(parts), oid] as const);
  });
}

const plainKeys = (objects: readonly Named[]): Pairs => objects.map(({ oid, name }) => [keyOfParts([name]), oid]);

const KEYS: Readonly<Record<KindWithOid, (directory: Directory) => Pairs>> = {
  relation: ({ relations }) => qualifiedKeys(relations),
  function: ({ routines }) => qualifiedKeys(routines),
  type: () => typeSpellings().map(([text, oid]) => [keyOfText('type', text), oid]),
  schema: ({ schemas }) => plainKeys(schemas.flatMap((each) => spellingsOf(each).map((name) => ({ ...each, name })))),
  role: ({ users }) => plainKeys(users),
  database: ({ databases }) => plainKeys(databases),
};

/** The OID of the object that an argument names or numbers. */
export function oidOf(arg: Expr, kind: KindWithOid, site: Site): Expr {
  if (arg.type.kind !== 'string') return arg;
  return find(arg, { kind, pairs: KEYS[kind](site.directory), type: OID, required: true }, site);
}

/** The shortest name that finds the object. */
function shownName({ name, schema, visible }: Qualified): string {
  return (visible ? [name] : [schema.name, name]).map(quoteIdentifier).join('.');
}

const plainNames = (objects: readonly Named[]): Pairs => objects.map(({ oid, name }) => [oid, quoteIdentifier(name)]);

export const typeNames = (): Pairs => [[0, '-'], ...TYPE_ENTRIES.map(({ oid, sqlName }) => [oid, sqlName] as const)];

function conversions(type: DataType, kind: KindWithOid, names: (directory: Directory) => Pairs): SystemFunctions {
  const read = (text: Expr, required: boolean, site: Site): Expr =>
    find(text, { kind, pairs: KEYS[kind](site.directory), type, required }, site);
  return {
    [`${type.postgres}in`]: {
      summary: `The OID of the ${kind} with this name.`,
      forms: [[STRING]],
      rewrite: ([text], site) => read(text, true, site),
    },
    [`to_${type.postgres}`]: {
      summary: `The OID of the ${kind} with this name, or NULL if there is none.`,
      forms: [[STRING]],
      rewrite: ([text], site) => read(text, false, site),
    },
    [`${type.postgres}out`]: {
      summary: `The name of the ${kind} with this OID, or the number if there is none.`,
      forms: [[OID]],
      rewrite([oid], site) {
        const digits = site.binder.cast({ ...oid, type: BIGINT }, STRING);
        return otherwise(lookUp(oid, [[0, '-'], ...names(site.directory)], STRING, site), digits, site);
      },
    },
  };
}

export const REFERENCE_FUNCTIONS: SystemFunctions = {
  ...conversions(REGCLASS, 'relation', ({ relations }) => relations.map((each) => [each.oid, shownName(each)])),
  ...conversions(REGPROC, 'function', ({ routines }) => routines.map((each) => [each.oid, shownName(each)])),
  ...conversions(REGPROCEDURE, 'function', ({ routines }) =>
    routines.map((each) => [each.oid, `${shownName(each)}(${each.parameters.map(({ type }) => type.sqlName)})`]),
  ),
  ...conversions(REGTYPE, 'type', typeNames),
  ...conversions(REGNAMESPACE, 'schema', ({ schemas }) => plainNames(schemas)),
  ...conversions(REGROLE, 'role', ({ users }) => plainNames(users)),
};
