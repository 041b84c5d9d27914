// The tables of pg_catalog that describe schemas, relations, types and functions.
import { typeModifier } from '../../../values/pg-types.ts';
import { type Directory, type Named, OWNER, type Relation } from '../directory.ts';
import { OIDS, oidFor } from '../oids.ts';
import { classOid } from '../system-relations.ts';
import { TYPE_ENTRIES, typeEntryOf } from '../type-entries.ts';
import type { RowMakers } from './row.ts';

const PG_CATALOG = OIDS.schemas.get('pg_catalog');
export const COLLATIONS = Object.entries({ default: 100, C: 950, POSIX: 951 });

export type Description = Readonly<{ objoid: number; classoid?: number; objsubid: number; description: string }>;

export function descriptions({ schemas, relations, routines }: Directory): Description[] {
  const about = (table: string, { oid, comment }: Omit<Named, 'name'>, objsubid = 0): Description[] =>
    comment === undefined ? [] : [{ objoid: oid, classoid: classOid(table), objsubid, description: comment }];
  return [
    ...schemas.flatMap((schema) => about('pg_namespace', schema)),
    ...relations.flatMap((relation) => about('pg_class', relation)),
    ...relations.flatMap(({ oid, columns }) =>
      columns.flatMap(({ comment }, i) => about('pg_class', { oid, comment }, i + 1)),
    ),
    ...routines.flatMap((routine) => about('pg_proc', routine)),
  ];
}

const ofKind = ({ relations }: Directory, wanted: Relation['kind']): Relation[] =>
  relations.filter(({ kind }) => kind === wanted);

const tableStatistics: RowMakers[string] = (directory) =>
  ofKind(directory, 'r')
    .filter(({ origin }) => origin !== 'system')
    .map(({ oid, schema, name, rows }) => ({
      relid: oid,
      schemaname: schema.name,
      relname: name,
      n_live_tup: rows,
      n_dead_tup: 0,
    }));

export const OBJECT_ROWS: RowMakers = {
  pg_namespace: ({ schemas }) => schemas.map(({ oid, name }) => ({ oid, nspname: name, nspowner: OWNER.oid })),

  // `relpages` stays 0: with more, DuckDB would scan by ranges of a row address that we do not have.
  pg_class: ({ relations }) =>
    relations.map(({ oid, name, schema, kind, origin, columns, rows }) => ({
      oid,
      relname: name,
      relnamespace: schema.oid,
      relowner: OWNER.oid,
      relam: kind === 'r' ? OIDS.heap : 0,
      reltuples: rows ?? -1,
      relpersistence: origin === 'temporary' ? 't' : 'p',
      relkind: kind,
      relnatts: columns.length,
      relispopulated: true,
      relreplident: kind === 'r' ? 'd' : 'n',
    })),

  pg_attribute: ({ relations }) =>
    relations.flatMap(({ oid, columns }) =>
      columns.map((column, i) => {
        const type = typeEntryOf(column.type);
        return {
          attrelid: oid,
          attname: column.name,
          atttypid: type.oid,
          attstattarget: -1,
          attlen: type.length,
          attnum: i + 1,
          attndims: type.category === 'A' ? 1 : 0,
          attcacheoff: -1,
          atttypmod: typeModifier(column.type),
          attbyval: type.byValue,
          attalign: type.align,
          attstorage: type.storage,
          attnotnull: !column.nullable,
          atthasdef: column.default !== undefined,
          attislocal: true,
          attcollation: type.collation,
        };
      }),
    ),

  pg_attrdef: ({ relations }) =>
    relations.flatMap(({ oid, columns }) =>
      columns.flatMap(({ name, default: adbin }, i) =>
        adbin === undefined ? [] : [{ oid: oidFor(`default ${oid} ${name}`), adrelid: oid, adnum: i + 1, adbin }],
      ),
    ),

  pg_description: descriptions,

  pg_tables: (directory) =>
    ofKind(directory, 'r').map(({ schema, name }) => ({
      schemaname: schema.name,
      tablename: name,
      tableowner: OWNER.name,
      hasindexes: false,
      hasrules: false,
      hastriggers: false,
      rowsecurity: false,
    })),

  pg_views: (directory) =>
    ofKind(directory, 'v').map(({ schema, name, text }) => ({
      schemaname: schema.name,
      viewname: name,
      viewowner: OWNER.name,
      definition: text,
    })),

  pg_stat_all_tables: tableStatistics,
  pg_stat_user_tables: tableStatistics,

  pg_type: () =>
    TYPE_ENTRIES.map((type) => ({
      oid: type.oid,
      typname: type.name,
      typnamespace: PG_CATALOG,
      typowner: OWNER.oid,
      typlen: type.length,
      typbyval: type.byValue,
      typtype: type.kind,
      typcategory: type.category,
      typispreferred: type.preferred,
      typisdefined: true,
      typdelim: ',',
      typelem: type.elementOid,
      typarray: type.arrayOid,
      typinput: type.io[0]?.oid,
      typoutput: type.io[1]?.oid,
      typreceive: type.io[2]?.oid,
      typsend: type.io[3]?.oid,
      typalign: type.align,
      typstorage: type.storage,
      typtypmod: -1,
      typcollation: type.collation,
    })),

  pg_proc: ({ routines }) =>
    routines.map(({ oid, name, schema, language, kind, parameters, returns, returnsTable, source }) => ({
      oid,
      proname: name,
      pronamespace: schema.oid,
      proowner: OWNER.oid,
      prolang: OIDS.languages.get(language),
      procost: 1,
      prokind: kind,
      proretset: returnsTable !== undefined,
      provolatile: 'v',
      proparallel: 's',
      pronargs: parameters.length,
      prorettype: returns.oid,
      proargtypes: parameters.map(({ type }) => type.oid),
      proargnames: parameters.length > 0 ? parameters.map((parameter) => parameter.name) : undefined,
      prosrc: source,
    })),

  pg_language: () =>
    [...OIDS.languages].map(([lanname, oid]) => ({
      oid,
      lanname,
      lanowner: OWNER.oid,
      lanpltrusted: lanname === 'sql',
    })),

  pg_am: () => [{ oid: OIDS.heap, amname: 'heap', amtype: 't' }],

  pg_tablespace: () => [{ oid: OIDS.defaultTablespace, spcname: 'pg_default', spcowner: OWNER.oid }],

  pg_collation: () =>
    COLLATIONS.map(([collname, oid]) => {
      const locale = collname === 'default' ? undefined : collname;
      return {
        oid,
        collname,
        collnamespace: PG_CATALOG,
        collowner: OWNER.oid,
        collprovider: locale ? 'c' : 'd',
        collisdeterministic: true,
        collencoding: -1,
        collcollate: locale,
        collctype: locale,
      };
    }),
};
