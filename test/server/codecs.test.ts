// Property tests of the decoders and the value codecs. FIRESTEEL_FUZZ_RUNS sets how many inputs each gets.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { serialize } from 'pg-protocol';
import { beginScram, createVerifier } from '../../server/auth/scram.ts';
import { BinaryRows } from '../../server/pgwire/copy/binary-rows.ts';
import { BINARY_HEADER, readCopyOptions } from '../../server/pgwire/copy/options.ts';
import { TextRows } from '../../server/pgwire/copy/text-rows.ts';
import { FrameSplitter } from '../../server/pgwire/framing.ts';
import { decodeMessage, decodeStartup } from '../../server/pgwire/frontend.ts';
import { decodeParameter, slotOf } from '../../server/pgwire/parameters.ts';
import { delimitedWriter } from '../../server/results/delimited.ts';
import { jsonTextParser } from '../../server/values/json-reader.ts';
import { jsonWriter } from '../../server/values/json-writer.ts';
import { pgBinaryReader } from '../../server/values/pg-binary-reader.ts';
import { pgBinaryWriter } from '../../server/values/pg-binary-writer.ts';
import { pgTextReader } from '../../server/values/pg-text-reader.ts';
import { pgTextWriter } from '../../server/values/pg-text-writer.ts';
import { pgTypeOf } from '../../server/values/pg-types.ts';
import { plainString, writerOf } from '../../server/values/value-writer.ts';
import { SqlError } from '../../src/errors/sql-error.ts';
import { zoneOf } from '../../src/runtime/datetime/zone.ts';
import { formatDecimal } from '../../src/runtime/numbers/decimal.ts';
import { ByteWriter } from '../../src/runtime/text/byte-writer.ts';
import { writeDecimal, writeDouble } from '../../src/runtime/text/number-text.ts';
import * as types from '../../src/types/data-type.ts';

fc.configureGlobal({ seed: 20, numRuns: Number(process.env.FIRESTEEL_FUZZ_RUNS ?? 1000) });

const zone = zoneOf('America/Los_Angeles');
const bytes = fc.uint8Array({ maxLength: 40 }).map((array) => Buffer.from(array));
const text = fc.oneof(
  fc.string({ unit: 'grapheme' }),
  fc.string({ unit: fc.constantFrom(...'"\\,{} \t\n\r.N\'', 'NULL') }),
);
const long = (bits) => fc.bigInt(-(2n ** bits), 2n ** bits - 1n);

function written(writer, value) {
  const out = new ByteWriter(1);
  writer.write(out, value);
  return out.written();
}

/** Bad input must give an error with a condition, and nothing else. */
function survives(action) {
  try {
    action();
  } catch (error) {
    assert.ok(error instanceof SqlError && error.condition !== 'INTERNAL_ERROR', error);
  }
}

function inPieces(whole, size) {
  return Array.from({ length: Math.ceil(whole.length / size) }, (_, i) => whole.subarray(i * size, (i + 1) * size));
}

const damaged = (sound) =>
  fc
    .tuple(sound, fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 }), fc.nat(2))
    .map(([original, edits, cut]) => {
      const copy = Buffer.from(original);
      for (const [at, byte] of edits) copy[at % copy.length] = byte;
      return copy.subarray(0, copy.length - cut);
    });

const name = text.filter((value) => !value.includes('\0'));
const message = fc.oneof(
  name.map((sql) => [serialize.query(sql), { kind: 'query', sql }]),
  fc
    .tuple(name, fc.array(fc.nat()))
    .map(([sql, oids]) => [serialize.parse({ text: sql, types: oids }), { kind: 'parse', sql, oids }]),
  fc
    .tuple(name, fc.array(fc.option(bytes)))
    .map(([portal, values]) => [serialize.bind({ portal, values }), { kind: 'bind', portal, values }]),
  fc
    .tuple(name, fc.nat())
    .map(([portal, rows]) => [serialize.execute({ portal, rows }), { kind: 'execute', portal, maxRows: rows }]),
  name.map((id) => [serialize.describe({ type: 'S', name: id }), { kind: 'describe', target: 'statement', name: id }]),
  bytes.map((data) => [serialize.copyData(data), { kind: 'copyData', data }]),
  fc.constant([serialize.sync(), { kind: 'sync' }]),
);

function decodeAll(stream, pieceSize) {
  const splitter = new FrameSplitter();
  const decoded = [];
  for (const piece of inPieces(stream, pieceSize)) {
    splitter.push(piece);
    for (let frame = splitter.next(); frame; frame = splitter.next()) decoded.push(decodeMessage(frame));
  }
  return decoded;
}

test('messages decode the same wherever the stream is cut', () => {
  fc.assert(
    fc.property(fc.array(message, { maxLength: 4 }), fc.integer({ min: 1, max: 50 }), (messages, size) => {
      const decoded = decodeAll(Buffer.concat(messages.map(([encoded]) => encoded)), size);
      assert.deepEqual(
        decoded,
        messages.map(([, members], i) => ({
          ...decoded[i],
          ...members,
          ...(members.oids && { oids: [...members.oids] }),
        })),
      );
    }),
  );
});

test('damaged messages, start-up packets and logins are refused cleanly', () => {
  const verifier = createVerifier('secret');
  const startup = fc.constant(serialize.startup({ user: 'u', database: 'spark' }));
  const first = fc.constant(Buffer.from('n,,n=,r=nonce'));
  fc.assert(
    fc.property(
      damaged(message.map(([encoded]) => encoded)),
      damaged(startup),
      damaged(first),
      text,
      (stream, packet, scram, final) => {
        survives(() => decodeAll(stream, 7));
        survives(() => {
          const splitter = new FrameSplitter();
          splitter.push(packet);
          const frame = splitter.nextStartup();
          if (frame) decodeStartup(frame);
        });
        survives(() => assert.equal(beginScram(verifier, String(scram)).finish(final), undefined));
      },
    ),
  );
});

const SCALARS = [
  [types.BOOLEAN, fc.boolean()],
  [types.TINYINT, fc.integer({ min: -128, max: 127 })],
  [types.INT, fc.integer()],
  [types.BIGINT, long(63n)],
  [types.FLOAT, fc.float()],
  [types.DOUBLE, fc.double()],
  [types.decimalType(38, 10), long(126n)],
  [types.decimalType(5, 5), long(16n)],
  [types.STRING, text],
  [types.BINARY, bytes],
  [types.DATE, fc.integer({ min: -3e6, max: 3e6 })],
  [types.TIMESTAMP, long(58n)],
  [types.TIMESTAMP_NTZ, long(62n)],
  [types.YEAR_MONTH_INTERVAL, fc.integer()],
  [types.DAY_TIME_INTERVAL, long(63n)],
  [
    types.CALENDAR_INTERVAL,
    fc.tuple(fc.integer(), fc.integer(), long(63n)).map(([months, days, micros]) => ({ months, days, micros })),
  ],
];

const typedValue = fc.constantFrom(...SCALARS).chain(([type, value]) => {
  const array = types.arrayType(type);
  const values = fc.array(fc.option(value), { maxLength: 3 }).map((list) => [...list]);
  const struct = types.structType([types.field('__proto__', array), types.field('m', types.mapType(type, types.INT))]);
  return fc.oneof(
    value.map((one) => [type, one]),
    values.map((list) => [array, list]),
    fc.tuple(values, value).map(([list, key]) => [struct, [list, { keys: [key], values: [1] }]]),
  );
});

test('every value survives its text, binary and JSON forms', () => {
  fc.assert(
    fc.property(typedValue, ([type, value]) => {
      assert.deepEqual(pgTextReader(type, zone)(String(written(pgTextWriter(type, zone), value))), value);
      assert.deepEqual(pgBinaryReader(pgTypeOf(type), type, zone)(written(pgBinaryWriter(type), value)), value);
      assert.deepEqual(jsonTextParser(type, zone)(String(written(jsonWriter(type), value))), value);
    }),
  );
});

test('text gives the nearest FLOAT, also where the nearest double is halfway between two', () => {
  assert.equal(pgTextReader(types.FLOAT, zone)('16777217.000000000000001'), 16777218);
});

test('plain numbers are written as their bigints and strings are', () => {
  const longTypes = [types.BIGINT, types.decimalType(20, 3), types.TIMESTAMP, types.DAY_TIME_INTERVAL];
  fc.assert(
    fc.property(
      fc.oneof(fc.maxSafeInteger(), fc.integer()),
      fc.nat(20),
      fc.constantFrom(...longTypes),
      (value, scale, type) => {
        for (const writer of [pgTextWriter(type, zone), pgBinaryWriter(type), jsonWriter(type)]) {
          assert.deepEqual(written(writer, value), written(writer, BigInt(value)));
        }
        assert.equal(
          String(
            written(
              writerOf((out) => writeDecimal(out, value, scale)),
              0,
            ),
          ),
          formatDecimal(value, scale),
        );
        const double = value / 10 ** scale;
        assert.equal(String(written(writerOf(writeDouble), double)), String(double));
      },
    ),
  );
});

test('damaged parameters are refused cleanly', () => {
  const parameter = fc.tuple(typedValue, fc.constantFrom('text', 'binary')).chain(([[type, value], format]) => {
    const sound = written(format === 'text' ? pgTextWriter(type, zone) : pgBinaryWriter(type), value);
    return damaged(fc.constant(sound)).map((sent) => [sent, format, type]);
  });
  fc.assert(
    fc.property(parameter, ([sent, format, type]) =>
      survives(() => decodeParameter(sent, format, slotOf(0, type), zone)),
    ),
  );
});

const FIELDS = [types.field('a', types.STRING), types.field('b', types.STRING)];
const copyOptions = fc
  .constantFrom(
    [],
    [['delimiter', '|']],
    [['format', 'csv']],
    [
      ['format', 'csv'],
      ['escape', '\\'],
      ['null', 'N'],
    ],
  )
  .map((options) => readCopyOptions('in', options, FIELDS));

function decodeCopy(decoder, data, pieceSize) {
  const rows = [];
  for (const piece of inPieces(data, pieceSize)) decoder.push(piece, rows);
  decoder.end(rows);
  return rows;
}

test('COPY reads back what it writes, wherever the data is cut', () => {
  const rows = fc
    .array(fc.tuple(fc.option(text), fc.option(text)), { maxLength: 4 })
    .map((list) => list.map((row) => [...row]));
  fc.assert(
    fc.property(rows, copyOptions, fc.integer({ min: 1, max: 20 }), (sent, options, size) => {
      const { delimiter, nullText } = options.delimiting;
      const writer = delimitedWriter(plainString, options.delimiting);
      const lines = sent.map(
        (row) => `${row.map((cell) => (cell === null ? nullText : written(writer, cell))).join(delimiter)}\n`,
      );
      assert.deepEqual(decodeCopy(new TextRows(FIELDS, options, zone, 10_000), Buffer.from(lines.join('')), size), [
        ...sent,
      ]);
    }),
  );
});

test('damaged COPY data is refused cleanly', () => {
  const binary = fc.constant(Buffer.concat([BINARY_HEADER, Buffer.from('0002000000026869ffffffffffff', 'hex')]));
  fc.assert(
    fc.property(damaged(text), copyOptions, damaged(binary), (lines, options, packed) => {
      survives(() => decodeCopy(new TextRows(FIELDS, options, zone, 50), lines, 5));
      survives(() => decodeCopy(new BinaryRows(FIELDS, zone, 50), packed, 5));
    }),
  );
});
