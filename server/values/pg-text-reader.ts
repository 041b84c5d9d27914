import type { Zone } from '../../src/runtime/datetime/zone.ts';
import { parseBytea, splitArray, textReader } from '../../src/runtime/postgres/input.ts';
import { type DataType, isNested } from '../../src/types/data-type.ts';
import { jsonTextParser } from './json-reader.ts';
import { type Parser, scalarParser } from './scalar-parser.ts';

/** The reverse of `pgTextWriter`, and as lenient as drivers need. */
export function pgTextReader(type: DataType, zone: Zone): Parser {
  if (type.kind === 'binary') return parseBytea;
  if (type.postgres && type.kind !== 'decimal') return textReader(type, { ansi: true, timeZone: zone.id });
  if (type.kind === 'array' && !isNested(type.element)) {
    const parse = pgTextReader(type.element, zone);
    return (text) => splitArray(text).map((element) => (element === null ? null : parse(element)));
  }
  return isNested(type) ? jsonTextParser(type, zone) : scalarParser(type, zone);
}
