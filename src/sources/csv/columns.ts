// Converts one column of a batch of records. Common spellings go from bytes to numbers with no string in between.
import type { FieldParser } from '../../runtime/csv/field-parser.ts';
import { nullRule } from '../../runtime/csv/records.ts';
import type { CsvTokenizer } from '../../runtime/csv/tokenizer.ts';
import { isoDateAt, isoTimestampAt } from '../../runtime/datetime/iso-bytes.ts';
import { UTC, type Zone } from '../../runtime/datetime/zone.ts';
import { datetimePattern, datetimeZone } from '../../runtime/datetime-options.ts';
import type { FormatOptions } from '../../runtime/format-options.ts';
import { EXACT_POWERS } from '../../runtime/numbers/decimal.ts';
import { decodeUtf8 } from '../../runtime/utf8.ts';
import { createBuilder, NumberBuilder, type VectorBuilder } from '../../storage/builders.ts';
import { type DataType, isIntegral, isTimestamp, typeName } from '../../types/data-type.ts';
import { typeBounds } from '../../types/datum.ts';
import { DigitScanner } from './digits.ts';
import { RepeatingStringBuilder } from './string-builder.ts';

const [POINT, COMMA] = Buffer.from('.,');

/** The rows of a batch to convert, and a place to say what is wrong with a record. */
export interface Conversion {
  readonly tokens: CsvTokenizer;
  readonly rows: Int32Array;
  readonly problems: Map<number, string>;
}

export type ColumnSpec = Readonly<{ name: string; type: DataType; parse: FieldParser; decimalComma: boolean }>;

type Shortcut = 'exact' | 'double' | 'date' | 'timestamp' | undefined;

export class CsvColumn {
  readonly builder: VectorBuilder;
  private readonly spec: ColumnSpec;
  private readonly orNull: (text: string, quoted: boolean) => string | null;
  /** Only a field of this length, or an empty one, can be NULL. */
  private readonly nullLength: number;
  private readonly scanner = new DigitScanner();
  private readonly shortcut: Shortcut;
  private readonly mark: number;
  private readonly scale: number;
  private readonly max: number;
  private readonly zone: Zone;

  constructor(spec: ColumnSpec, options: FormatOptions) {
    const { type } = spec;
    this.spec = spec;
    this.builder = type.kind === 'string' ? new RepeatingStringBuilder() : createBuilder(type);
    this.orNull = nullRule(options);
    this.nullLength = Buffer.byteLength(options.text('nullValue') ?? '');
    this.mark = spec.decimalComma ? COMMA : POINT;
    this.scale = type.kind === 'decimal' ? type.scale : 0;
    this.max = Math.min(typeBounds(type)?.max ?? 0, Number.MAX_SAFE_INTEGER);
    this.zone = isTimestamp(type) ? datetimeZone(type.kind, options) : UTC;
    this.shortcut = shortcutFor(type, options);
  }

  /** `position` is the column's place in the file's records, or -1 if the file lacks it. */
  append(conversion: Conversion, position: number): void {
    const { builder } = this;
    if (position < 0) for (let row = 0; row < conversion.rows.length; row++) builder.appendNull();
    else if (builder instanceof RepeatingStringBuilder) this.appendStrings(builder, conversion, position);
    else if (builder instanceof NumberBuilder && this.shortcut) this.appendNumbers(builder, conversion, position);
    else for (const record of conversion.rows) this.appendSlowly(conversion, record, position);
  }

  private appendStrings(builder: RepeatingStringBuilder, conversion: Conversion, position: number): void {
    const { rows } = conversion;
    const { bytes, firstFields, starts, ends } = conversion.tokens;
    for (let row = 0; row < rows.length; row++) {
      const field = firstFields[rows[row]] + position;
      const length = field < firstFields[rows[row] + 1] ? ends[field] - starts[field] : 0;
      if (length === 0 || length === this.nullLength) this.appendSlowly(conversion, rows[row], position);
      else builder.appendSlice(bytes, starts[field], ends[field]);
    }
  }

  private appendNumbers(builder: NumberBuilder, conversion: Conversion, position: number): void {
    const { rows } = conversion;
    const { bytes, firstFields, starts, ends } = conversion.tokens;
    const { scanner, shortcut, mark, scale, max, nullLength } = this;
    for (let row = 0; row < rows.length; row++) {
      const field = firstFields[rows[row]] + position;
      let value = Number.NaN;
      if (field < firstFields[rows[row] + 1] && ends[field] - starts[field] !== nullLength) {
        if (shortcut === 'date') {
          value = isoDateAt(bytes, starts[field], ends[field]);
        } else if (shortcut === 'timestamp') {
          value = isoTimestampAt(bytes, starts[field], ends[field], this.zone);
        } else if (shortcut === 'double') {
          value = scanner.scan(bytes, starts[field], ends[field], mark);
          if (scanner.fraction > 0 && scanner.fraction < EXACT_POWERS.length) value /= EXACT_POWERS[scanner.fraction];
        } else {
          const digits = scanner.scan(bytes, starts[field], ends[field], mark);
          // Adding 0 turns -0 into 0.
          const unscaled = scanner.fraction <= scale ? digits * EXACT_POWERS[scale - scanner.fraction] + 0 : Number.NaN;
          if (unscaled <= max && unscaled >= -max) value = unscaled;
        }
      }
      if (Number.isNaN(value)) this.appendSlowly(conversion, rows[row], position);
      else builder.appendNumber(value);
    }
  }

  private appendSlowly({ tokens, problems }: Conversion, record: number, position: number): void {
    const { bytes, firstFields, starts, ends, quoted } = tokens;
    const field = firstFields[record] + position;
    const text =
      field < firstFields[record + 1]
        ? this.orNull(decodeUtf8(bytes, starts[field], ends[field]), quoted[field] === 1)
        : null;
    const datum = text === null ? null : this.spec.parse(text);
    if (datum === undefined && !problems.has(record)) {
      problems.set(
        record,
        `'${text?.slice(0, 60)}' in the column ${this.spec.name} is not a valid ${typeName(this.spec.type)}`,
      );
    }
    this.builder.append(datum ?? null);
  }
}

function shortcutFor(type: DataType, options: FormatOptions): Shortcut {
  if (isIntegral(type) || (type.kind === 'decimal' && type.scale < EXACT_POWERS.length)) return 'exact';
  if (type.kind === 'double' || type.kind === 'float') return 'double';
  if ((type.kind !== 'date' && !isTimestamp(type)) || datetimePattern(type.kind, options) !== undefined)
    return undefined;
  return type.kind === 'date' ? 'date' : 'timestamp';
}
