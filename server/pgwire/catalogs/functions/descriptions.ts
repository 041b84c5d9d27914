// The functions that describe an object of the catalog.
import { ANY } from '../../../../src/functions/type-classes.ts';
import type { Expr } from '../../../../src/plan/expr.ts';
import { POSTGRES_KEYWORDS, quoteIdentifier } from '../../../../src/runtime/postgres/names.ts';
import {
  arrayType,
  BIGINT,
  BOOLEAN,
  type DataType,
  field,
  INT,
  STRING,
  structType,
} from '../../../../src/types/data-type.ts';
import { CHAR, NAME, OID } from '../../../../src/types/postgres-types.ts';
import type { Relation } from '../directory.ts';
import type { Routine } from '../routines.ts';
import { COLLATIONS, descriptions } from '../rows/objects.ts';
import type { Cell } from '../rows/row.ts';
import { classOid } from '../system-relations.ts';
import { TYPE_ENTRIES, type TypeEntry, typeEntryOf } from '../type-entries.ts';
import {
  constant,
  constantOf,
  fact,
  lookUp,
  OBJECT,
  otherwise,
  property,
  type SystemFunction,
  type SystemFunctions,
} from './define.ts';
import { oidOf, typeNames } from './references.ts';

const ANY_ARGUMENTS = [[ANY], [ANY, ANY], [ANY, ANY, ANY]];

/** Clients call these on the rows of tables that are empty here, so they must resolve. */
// biome-ignore format: a list of names
const ABOUT_WHAT_WE_LACK: readonly (readonly [DataType, readonly string[]])[] = [
  [STRING, ['pg_get_indexdef', 'pg_get_constraintdef', 'pg_get_partkeydef', 'pg_get_partition_constraintdef',
    'pg_get_triggerdef', 'pg_get_ruledef', 'pg_get_serial_sequence', 'pg_get_statisticsobjdef',
    'pg_get_statisticsobjdef_columns', 'pg_get_function_sqlbody', 'shobj_description']],
  [BOOLEAN, ['pg_opclass_is_visible', 'pg_operator_is_visible', 'pg_opfamily_is_visible', 'pg_conversion_is_visible',
    'pg_statistics_obj_is_visible', 'pg_index_has_property', 'pg_index_column_has_property', 'pg_indexam_has_property',
    'has_sequence_privilege']],
  [BIGINT, ['pg_stat_get_numscans', 'pg_sequence_last_value', 'pg_tablespace_size']],
];

const KEYWORD = structType([
  field('word', STRING),
  field('catcode', CHAR),
  field('barelabel', BOOLEAN),
  field('catdesc', STRING),
  field('baredesc', STRING),
]);

function keywords(): Cell {
  const rows = Object.entries(POSTGRES_KEYWORDS).flatMap(([code, words]) =>
    words.split(/\s+/).map((word) => [word, code, undefined, code === 'C' ? 'unreserved' : 'reserved', undefined]),
  );
  return rows.sort();
}

/** The relation is given by name or OID. Further arguments choose a layout or a part, and are ignored. */
function ofRelation(summary: string, type: DataType, value: (relation: Relation) => Cell): SystemFunction {
  return {
    summary,
    forms: [[OBJECT], [OBJECT, ANY]],
    rewrite([relation], site) {
      const pairs = site.directory.relations.map((each) => [each.oid, value(each)] as const);
      return lookUp(oidOf(relation, 'relation', site), pairs, type, site);
    },
  };
}

function ofRoutine(summary: string, type: DataType, value: (routine: Routine) => Cell): SystemFunction {
  return property(summary, type, ({ routines }) => routines.map((each) => [each.oid, value(each)]));
}

function listed(parameters: readonly Readonly<{ name: string; type: TypeEntry }>[]): string {
  return parameters.map(({ name, type }) => `${quoteIdentifier(name)} ${type.sqlName}`).join(', ');
}

function resultOf({ returns, returnsTable }: Routine): string {
  if (!returnsTable) return returns.sqlName;
  return `TABLE(${listed(returnsTable.map(({ name, type }) => ({ name, type: typeEntryOf(type) })))})`;
}

function createStatement(routine: Routine): Cell {
  const { schema, name, parameters, language, source } = routine;
  if (language === 'internal') return undefined;
  const head = `CREATE OR REPLACE FUNCTION ${quoteIdentifier(schema.name)}.${quoteIdentifier(name)}(${listed(parameters)})`;
  const returns = routine.returns.name === 'any' ? '' : ` RETURNS ${resultOf(routine)}\n`;
  let quote = '$body$';
  while (`${source}$`.includes(quote)) quote = `$_${quote.slice(1)}`;
  const body = language === 'sql' ? `RETURN ${source}` : ` LANGUAGE ${language}\nAS ${quote}${source}${quote}`;
  return `${head}\n${returns}${body}\n`;
}

const functionArguments = ofRoutine("A function's parameters.", STRING, ({ parameters }) => listed(parameters));
const relationSize = ofRelation("The bytes of a table's files.", BIGINT, ({ bytesOnDisk }) => bytesOnDisk);

const databaseSize: SystemFunction = {
  summary: "The bytes of all the tables' files, since every database shows the same tables.",
  forms: [[OBJECT]],
  rewrite([database], site) {
    const { databases, relations } = site.directory;
    const total = relations.reduce((sum, { bytesOnDisk }) => sum + bytesOnDisk, 0);
    const pairs = databases.map(({ oid }) => [oid, total] as const);
    return lookUp(oidOf(database, 'database', site), pairs, BIGINT, site);
  },
};

export const DESCRIBING_FUNCTIONS: SystemFunctions = {
  format_type: {
    summary: 'The SQL name of a type, given its OID and modifier.',
    forms: [[OID, INT]],
    rewrite([oid, modifier], site) {
      const unknown = site.binder.call('nvl2', [oid, constant('???', STRING), constant(undefined, STRING)]);
      const name = otherwise(lookUp(oid, typeNames(), STRING, site), unknown, site);
      return site.binder.call('system_type_name', [name, modifier]);
    },
  },

  pg_get_expr: {
    summary: "The SQL of a stored expression, such as a column's default.",
    forms: [
      [STRING, OID],
      [STRING, OID, BOOLEAN],
    ],
    rewrite: ([text]) => text,
  },

  obj_description: {
    summary: 'The comment on a schema, table, view or function.',
    forms: [[OID], [OID, STRING]],
    rewrite([oid, table], site) {
      const wanted = table && classOid(String(constantOf(table, 'catalog', site)));
      const pairs = descriptions(site.directory)
        .filter(({ classoid, objsubid }) => objsubid === 0 && (!table || classoid === wanted))
        .map(({ objoid, description }) => [objoid, description] as const);
      return lookUp(oid, pairs, STRING, site);
    },
  },

  col_description: {
    summary: "The comment on a column, given its table's OID and its number.",
    forms: [[OID, INT]],
    rewrite([oid, number], site): Expr {
      const pairs = site.directory.relations
        .filter(({ columns }) => columns.some(({ comment }) => comment !== undefined))
        .map((relation) => [relation.oid, [undefined, ...relation.columns.map(({ comment }) => comment)]] as const);
      return site.binder.call('get', [lookUp(oid, pairs, arrayType(STRING), site), number]);
    },
  },

  pg_get_viewdef: ofRelation("A view's query, as it was written.", STRING, ({ text }) => text),
  pg_relation_is_publishable: ofRelation('False: nothing is replicated.', BOOLEAN, () => false),
  pg_relation_size: relationSize,
  pg_table_size: relationSize,
  pg_total_relation_size: relationSize,
  pg_indexes_size: ofRelation('Zero: there are no indexes.', BIGINT, () => 0),
  pg_database_size: databaseSize,
  pg_tablespace_location: fact('Empty: there is only the data folder.', STRING, () => '', [[OID]]),

  pg_get_function_arguments: functionArguments,
  pg_get_function_identity_arguments: functionArguments,
  pg_get_functiondef: ofRoutine("A user's function, with the types that clients see.", STRING, createStatement),
  pg_get_function_result: ofRoutine("A function's result type.", STRING, resultOf),

  pg_table_is_visible: property('Whether a name without a schema finds the table or view.', BOOLEAN, ({ relations }) =>
    relations.map(({ oid, visible }) => [oid, visible]),
  ),
  pg_function_is_visible: ofRoutine('Whether a name without a schema finds it.', BOOLEAN, ({ visible }) => visible),
  pg_type_is_visible: property('True of every type.', BOOLEAN, () => TYPE_ENTRIES.map(({ oid }) => [oid, true])),
  pg_collation_is_visible: property('True of every collation.', BOOLEAN, () =>
    COLLATIONS.map(([, oid]) => [oid, true]),
  ),

  pg_get_userbyid: property('The name of a role.', NAME, ({ users }) => users.map(({ oid, name }) => [oid, name])),

  pg_get_keywords: {
    ...fact('The words that need quotes to be names.', arrayType(KEYWORD), keywords),
    returnsSet: true,
  },

  ...Object.fromEntries(
    ABOUT_WHAT_WE_LACK.flatMap(([type, names]) =>
      names.map((name) => [name, fact('NULL: there are no such objects.', type, () => undefined, ANY_ARGUMENTS)]),
    ),
  ),
};
