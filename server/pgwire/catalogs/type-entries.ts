import type { DataType } from '../../../src/types/data-type.ts';
import { pgTypeOf } from '../../values/pg-types.ts';
import { TYPE_FACTS } from './facts/types.ts';

export type IoFunction = Readonly<{ name: string; oid: number }>;

/** What `pg_type` says of a type. */
export interface TypeEntry {
  readonly name: string;
  readonly sqlName: string;
  readonly oid: number;
  readonly arrayOid: number;
  readonly elementOid: number;
  readonly length: number;
  readonly kind: string;
  readonly category: string;
  readonly align: string;
  readonly storage: string;
  readonly preferred: boolean;
  readonly byValue: boolean;
  readonly collation: number;
  /** For input, output, receive and send. Clients choose their decoders by these names. */
  readonly io: readonly (IoFunction | undefined)[];
}

const ARRAY_IO = ['array_in:750', 'array_out:751', 'array_recv:2400', 'array_send:2401'].map(parseFunction);

function parseFunction(text: string): IoFunction | undefined {
  const [name, oid] = text.split(':');
  return oid ? { name, oid: Number(oid) } : undefined;
}

function parseType(line: string): TypeEntry {
  const [name, oid, arrayOid, length, [kind, category, align, storage, star], collation, element, ...rest] =
    line.split(' ');
  return {
    name,
    sqlName: rest.slice(4).join(' '),
    oid: Number(oid),
    arrayOid: Number(arrayOid),
    elementOid: Number(element),
    length: Number(length),
    kind,
    category,
    align,
    storage,
    preferred: star === '*',
    byValue: ['1', '2', '4', '8'].includes(length),
    collation: Number(collation),
    io: rest.slice(0, 4).map(parseFunction),
  };
}

function arrayOf(element: TypeEntry): TypeEntry {
  const isRecord = element.name === 'record';
  return {
    name: `_${element.name}`,
    sqlName: `${element.sqlName}[]`,
    oid: element.arrayOid,
    arrayOid: 0,
    elementOid: element.oid,
    length: -1,
    kind: isRecord ? 'p' : 'b',
    category: isRecord ? 'P' : 'A',
    align: element.align === 'd' ? 'd' : 'i',
    storage: 'x',
    preferred: false,
    byValue: false,
    collation: element.collation,
    io: ARRAY_IO,
  };
}

const SCALARS = TYPE_FACTS.trim().split('\n').map(parseType);

export const TYPE_ENTRIES = [...SCALARS, ...SCALARS.filter(({ arrayOid }) => arrayOid !== 0).map(arrayOf)];

const byName = new Map(TYPE_ENTRIES.map((entry) => [entry.name, entry]));
const byOid = new Map(TYPE_ENTRIES.map((entry) => [entry.oid, entry]));

/** For the names that this code writes, which all exist. */
export function typeNamed(name: string): TypeEntry {
  return byName.get(name) as TypeEntry;
}

/** The type that clients see. An unknown one is `any`. */
export function typeEntryOf(type: DataType | undefined): TypeEntry {
  return (type && byOid.get(pgTypeOf(type).oid)) ?? typeNamed('any');
}

const ALIASES = { int: 'int4', float: 'float8', decimal: 'numeric', char: 'bpchar' };

/** Every way to write a type, with its OID. A later one wins. */
export function typeSpellings(): [text: string, oid: number][] {
  const own = TYPE_ENTRIES.flatMap((entry) => [entry.name, entry.sqlName].map((text) => [text, entry] as const));
  const aliases = Object.entries(ALIASES).map(([text, name]) => [text, typeNamed(name)] as const);
  return [...own, ...aliases].flatMap(([text, { oid, arrayOid }]): [string, number][] =>
    arrayOid === 0
      ? [[text, oid]]
      : [
          [text, oid],
          [`${text}[]`, arrayOid],
        ],
  );
}
