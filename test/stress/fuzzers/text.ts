// CSV and date patterns.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sparkClassifier } from '../../../src/runtime/csv/candidates.ts';
import { csvDialect } from '../../../src/runtime/csv/dialect.ts';
import { readRecords } from '../../../src/runtime/csv/records.ts';
import { CsvTokenizer } from '../../../src/runtime/csv/tokenizer.ts';
import { patternFormatter } from '../../../src/runtime/datetime/pattern-format.ts';
import { patternParser } from '../../../src/runtime/datetime/pattern-parse.ts';
import { zoneOf } from '../../../src/runtime/datetime/zone.ts';
import { FormatOptions } from '../../../src/runtime/format-options.ts';
import { startEngine } from '../../../src/session/engine.ts';
import { scratchFolder } from '../../support/server.ts';

/** The share of inputs that are also loaded as a file, with its encoding, dialect and types worked out. */
const LOAD_ONE_IN = 20;

const CELLS = [
  '',
  'a',
  '1',
  '-0',
  '1.5',
  '1,5',
  '1e999',
  '9'.repeat(40),
  'true',
  '2024-02-30',
  '1/2/03',
  '2024-01-01T00:00:00+18:00',
  '"a""b"',
  '"a\nb"',
  '__proto__',
];
const MARKS = [...',;|\t"\'\\\n\r #\0\xff\xc3', '\xef\xbb\xbf', '\xff\xfe', '\r\n'];
const OPTIONS = Object.entries({
  sep: [',', ';', '||', '"', '\n', ''],
  quote: ['"', "'", ',', ''],
  escape: ['"', '\\', ''],
  comment: ['#', ','],
  lineSep: ['\r', '|'],
  multiLine: ['true'],
  header: ['true', 'false'],
  mode: ['FAILFAST', 'DROPMALFORMED'],
  ignoreLeadingWhiteSpace: ['true'],
  unescapedQuoteHandling: ['STOP_AT_CLOSING_QUOTE', 'BACK_TO_DELIMITER', 'SKIP_VALUE', 'RAISE_ERROR'],
});

export async function csv() {
  const upload = join(scratchFolder(), 'upload.csv');
  const engine = await startEngine({ threads: 1, memoryLimit: 2 ** 28 });
  const session = engine.openSession();
  const classify = sparkClassifier(new FormatOptions({}));
  return {
    make(random) {
      const width = 1 + random.below(3);
      const rows = random.some(5, () => Array.from({ length: width }, () => random.pick(CELLS)));
      const options = OPTIONS.filter(() => random.oneIn(6)).map(([name, values]) => [name, random.pick(values)]);
      return { text: random.edit([...rows.join('\n')], () => random.pick(MARKS)).join(''), options };
    },
    async run({ text, options }, random) {
      const bytes = Buffer.from(text, 'latin1');
      const tokenizer = new CsvTokenizer(csvDialect(new FormatOptions(Object.fromEntries(options))));
      for (const { fields } of readRecords(tokenizer, bytes, !random.oneIn(4), 99)) fields.forEach(classify);
      if (!random.oneIn(LOAD_ONE_IN)) return;
      writeFileSync(upload, bytes);
      await session.putView(
        'loaded',
        { upload, format: random.pick(['csv', undefined]), options },
        { scope: 'temporary' },
      );
    },
    close: () => engine.close(),
  };
}

const LETTERS = [...'GyDMLdQqEFahKkHmsSVzOXxZuYwWecnNApB'];
const PATTERNS = ["yyyy-MM-dd'T'HH:mm:ss.SSSXXX", 'd MMM yy[ h:mm a][ VV]', 'yyyyMMddHHmmss', 'G y D z'];
const ZONES = ['UTC', 'America/Los_Angeles', 'Australia/Lord_Howe', '-18:00'];

export function patterns() {
  const piece = (random) =>
    random.oneIn(3)
      ? random.pick([..."'[]{}# :-/.é0", "''"])
      : random.pick(LETTERS).repeat(random.pick([1, 1, 2, 2, 3, 4, 5, 9, 20]));
  return {
    make(random) {
      const pieces = random.oneIn(2) ? random.some(4, () => piece(random)) : random.pick(PATTERNS).match(/(.)\1*/g);
      const micros = BigInt.asIntN(
        64,
        BigInt(random.below(2 ** 33) - 2 ** 32) << BigInt(random.pick([0, 19, 19, 24, 31])),
      );
      return {
        pattern: random.edit(pieces, () => piece(random)).join(''),
        micros: String(micros),
        zone: random.pick(ZONES),
      };
    },
    run({ pattern, micros, zone }, random) {
      const text = patternFormatter(pattern)(BigInt(micros), zoneOf(zone));
      const parse = patternParser(pattern, random.pick(['date', 'timestamp', 'timestamp_ntz']));
      parse(text, zoneOf(zone));
      parse(random.edit([...text], () => random.pick([...'09+-: Zé', '9'.repeat(20)])).join(''), zoneOf(zone));
    },
  };
}
