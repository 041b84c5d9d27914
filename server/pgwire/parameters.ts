import { unsupportedFeature } from '../../src/errors/conditions/general.ts';
import type { Zone } from '../../src/runtime/datetime/zone.ts';
import type { ParameterValue } from '../../src/session/contract.ts';
import { arrayType, type DataType, STRING } from '../../src/types/data-type.ts';
import type { Datum } from '../../src/types/datum.ts';
import { strictText } from '../values/byte-reader.ts';
import { pgBinaryReader } from '../values/pg-binary-reader.ts';
import { pgTextReader } from '../values/pg-text-reader.ts';
import { type Format, pgTypeOf, pgTypeWithOid } from '../values/pg-types.ts';
import { decimalTypeHolding, scalarParser } from '../values/scalar-parser.ts';

const UNKNOWN_OID = 705;

/** One parameter of a prepared statement. Without a `type`, its value goes to the engine as untyped text. */
export type Slot = Readonly<{ oid: number; type: DataType | undefined }>;

/** A type that the client declared beats one that the statement implies, and text is the last resort. */
export function slotOf(declaredOid: number | undefined, inferred: DataType | undefined): Slot {
  if (declaredOid && declaredOid !== UNKNOWN_OID) return { oid: declaredOid, type: pgTypeWithOid(declaredOid)?.type };
  const type = inferred?.kind === 'void' ? undefined : inferred;
  return { oid: pgTypeOf(type ?? STRING).oid, type };
}

export function decodeParameter(bytes: Buffer | null, format: Format, slot: Slot, zone: Zone): ParameterValue {
  const { oid, type } = slot;
  const read = (as: DataType): Datum => {
    if (bytes === null) return null;
    if (format === 'text') return pgTextReader(as, zone)(strictText(bytes));
    const pgType = pgTypeWithOid(oid);
    if (!pgType) throw unsupportedFeature(`A binary parameter of the type with OID ${oid}`);
    return pgBinaryReader(pgType, as, zone)(bytes);
  };
  if (!type) return { text: read(STRING) as string | null };
  if (bytes === null) return { type, value: null };
  // A `numeric` has no fixed scale. Rounding it to the inferred one would change what a comparison finds.
  if (type.kind === 'decimal') {
    const { element, values } = exactDecimals([read(STRING) as string], zone);
    return { type: element, value: values[0] };
  }
  if (type.kind === 'array' && type.element.kind === 'decimal') {
    const { element, values } = exactDecimals(read(arrayType(STRING)) as (string | null)[], zone);
    return { type: arrayType(element), value: values };
  }
  return { type: type.kind === 'array' ? { ...type, containsNull: true } : type, value: read(type) };
}

function exactDecimals(texts: readonly (string | null)[], zone: Zone): { element: DataType; values: Datum[] } {
  const element = decimalTypeHolding(texts);
  const parse = scalarParser(element, zone);
  return { element, values: texts.map((text) => (text === null ? null : parse(text))) };
}
