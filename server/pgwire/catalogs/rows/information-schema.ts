import type { DataType } from '../../../../src/types/data-type.ts';
import { typeModifier } from '../../../values/pg-types.ts';
import { type Directory, OWNER, type Relation } from '../directory.ts';
import type { Routine } from '../routines.ts';
import { type TypeEntry, typeEntryOf } from '../type-entries.ts';
import { COLLATIONS } from './objects.ts';
import type { Cell, RowMakers } from './row.ts';

type Row = Record<string, Cell>;

const BINARY_PRECISIONS = new Map(Object.entries({ int2: 16, int4: 32, int8: 64, float4: 24, float8: 53 }));
const DATETIME_PRECISIONS = new Map(Object.entries({ date: 0, time: 6, timestamp: 6, timestamptz: 6, interval: 6 }));
const UNLIMITED_OCTETS = 2 ** 30;
const WRITES = ['INSERT', 'UPDATE', 'DELETE', 'TRUNCATE'];

const yesOrNo = (yes: boolean): string => (yes ? 'YES' : 'NO');

/** Each relation gives rows, which all start with its full name. */
function perRelation(rowsFor: (relation: Relation, directory: Directory) => Row[]): RowMakers[string] {
  return (directory) => {
    const { database, relations } = directory;
    return relations.flatMap((relation) => {
      const name = { table_catalog: database, table_schema: relation.schema.name, table_name: relation.name };
      return rowsFor(relation, directory).map((row) => ({ ...name, ...row }));
    });
  };
}

function dataTypeName({ category, sqlName }: TypeEntry): string {
  return category === 'A' ? 'ARRAY' : sqlName;
}

function sizesOf(type: DataType, { name }: TypeEntry): Row {
  if (type.kind === 'decimal') {
    const declared = typeModifier(type) >= 0 ? type : undefined;
    return { numeric_precision: declared?.precision, numeric_precision_radix: 10, numeric_scale: declared?.scale };
  }
  if (type.kind === 'string' && ['text', 'varchar', 'bpchar'].includes(name)) {
    const length = type.declared?.length;
    return { character_maximum_length: length, character_octet_length: length ? length * 4 : UNLIMITED_OCTETS };
  }
  const bits = BINARY_PRECISIONS.get(name);
  if (!bits) return { datetime_precision: DATETIME_PRECISIONS.get(name) };
  return { numeric_precision: bits, numeric_precision_radix: 2, numeric_scale: name[0] === 'i' ? 0 : undefined };
}

function grants({ writable, origin }: Relation, { statement }: Directory): Row[] {
  const privileges = origin === 'system' ? [] : ['SELECT', ...(writable ? WRITES : [])];
  const common = { grantor: OWNER.name, grantee: statement.session.user, is_grantable: 'NO' };
  return privileges.map((privilege) => ({ ...common, privilege_type: privilege }));
}

const columnGrants = perRelation((relation, directory) =>
  grants(relation, directory)
    .filter((grant) => grant.privilege_type !== 'DELETE' && grant.privilege_type !== 'TRUNCATE')
    .flatMap((grant) => relation.columns.map(({ name }) => ({ ...grant, column_name: name }))),
);

function specificName({ schema, name, oid }: Routine, database: string): Row {
  return { specific_catalog: database, specific_schema: schema.name, specific_name: `${name}_${oid}` };
}

export const INFORMATION_SCHEMA_ROWS: RowMakers = {
  information_schema_catalog_name: ({ database }) => [{ catalog_name: database }],

  schemata: ({ database, schemas }) =>
    schemas.map(({ name }) => ({ catalog_name: database, schema_name: name, schema_owner: OWNER.name })),

  tables: perRelation(({ kind, origin, writable }) => [
    {
      table_type: origin === 'temporary' ? 'LOCAL TEMPORARY' : kind === 'v' ? 'VIEW' : 'BASE TABLE',
      is_insertable_into: yesOrNo(writable),
      is_typed: 'NO',
    },
  ]),

  views: perRelation(({ kind, text }) => {
    const view = {
      view_definition: text,
      check_option: 'NONE',
      is_updatable: 'NO',
      is_insertable_into: 'NO',
      is_trigger_updatable: 'NO',
      is_trigger_deletable: 'NO',
      is_trigger_insertable_into: 'NO',
    };
    return kind === 'v' ? [view] : [];
  }),

  columns: perRelation(({ columns, writable }, { database }) =>
    columns.map((column, i) => {
      const type = typeEntryOf(column.type);
      return {
        column_name: column.name,
        ordinal_position: i + 1,
        column_default: column.default,
        is_nullable: yesOrNo(column.nullable),
        data_type: dataTypeName(type),
        ...sizesOf(column.type, type),
        udt_catalog: database,
        udt_schema: 'pg_catalog',
        udt_name: type.name,
        dtd_identifier: String(i + 1),
        is_self_referencing: 'NO',
        is_identity: 'NO',
        identity_cycle: 'NO',
        is_generated: 'NEVER',
        is_updatable: yesOrNo(writable),
      };
    }),
  ),

  table_privileges: perRelation(grants),
  role_table_grants: perRelation(grants),
  column_privileges: columnGrants,
  role_column_grants: columnGrants,

  routines: ({ database, routines }) =>
    routines.map((routine) => ({
      ...specificName(routine, database),
      routine_catalog: database,
      routine_schema: routine.schema.name,
      routine_name: routine.name,
      routine_type: routine.kind === 'f' ? 'FUNCTION' : undefined,
      data_type: dataTypeName(routine.returns),
      type_udt_name: routine.returns.name,
      routine_body: routine.language === 'sql' ? 'SQL' : 'EXTERNAL',
      routine_definition: routine.source,
      external_language: routine.language.toUpperCase(),
    })),

  parameters: ({ database, routines }) =>
    routines.flatMap((routine) =>
      routine.parameters.map(({ name, type }, i) => ({
        ...specificName(routine, database),
        ordinal_position: i + 1,
        parameter_mode: 'IN',
        parameter_name: name,
        data_type: dataTypeName(type),
        udt_name: type.name,
      })),
    ),

  character_sets: ({ database }) => [
    { character_set_name: 'UTF8', character_repertoire: 'UCS', form_of_use: 'UTF8', default_collate_catalog: database },
  ],

  collations: ({ database }) =>
    COLLATIONS.map(([name]) => ({
      collation_catalog: database,
      collation_schema: 'pg_catalog',
      collation_name: name,
      pad_attribute: 'NO PAD',
    })),

  enabled_roles: ({ statement }) => [{ role_name: statement.session.user }],
};
