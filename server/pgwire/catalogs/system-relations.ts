import { internalError } from '../../../src/errors/conditions/general.ts';
import type { Field } from '../../../src/types/data-type.ts';
import { ANNOTATED_TYPES } from '../../../src/types/postgres-types.ts';
import { pgTypeWithOid } from '../../values/pg-types.ts';
import { INFORMATION_SCHEMA } from './facts/information-schema.ts';
import { PG_CATALOG } from './facts/pg-catalog.ts';
import { typeNamed } from './type-entries.ts';

export interface SystemRelation {
  readonly schema: string;
  readonly name: string;
  readonly oid: number;
  readonly kind: 'r' | 'v';
  readonly columns: readonly Field[];
}

/**
 * A relation starts on a line that is not indented, with its name, OID and `relkind`. Its columns follow as
 * `name:type`, with `!` for NOT NULL. A type that we lack, such as `aclitem`, is given as text, and a domain as its base.
 */
function parse(schema: string, facts: string): SystemRelation[] {
  return facts
    .trim()
    .split(/\n(?! )/)
    .map((line) => {
      const [name, oid, kind, ...written] = line.split(/\s+/);
      let columns: Field[] | undefined;
      return {
        schema,
        name,
        oid: Number(oid),
        kind: kind as SystemRelation['kind'],
        get columns() {
          columns ??= written.map(parseColumn);
          return columns;
        },
      };
    });
}

function parseColumn(written: string): Field {
  const [name, typeName, notNull] = written.split(/[:!]/);
  const { oid } = typeNamed(typeName.replace(/(.*)\[]/, '_$1'));
  const type = ANNOTATED_TYPES.get(typeName) ?? pgTypeWithOid(oid)?.type;
  if (!type) throw internalError(`the wire has no type ${typeName}`);
  return { name, type, nullable: notNull === undefined };
}

export const SYSTEM_RELATIONS = [
  ...parse('pg_catalog', PG_CATALOG),
  ...parse('information_schema', INFORMATION_SCHEMA),
];

const byName = new Map(SYSTEM_RELATIONS.map((relation) => [`${relation.schema}.${relation.name}`, relation]));

export function findSystemRelation(schema: string, name: string): SystemRelation | undefined {
  return byName.get(`${schema}.${name}`);
}

/** The OID of one of `pg_catalog`'s own tables, as `pg_description.classoid` holds it. */
export function classOid(name: string): number | undefined {
  return findSystemRelation('pg_catalog', name)?.oid;
}
