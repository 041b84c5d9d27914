import { invalidSchema, malformedRecord } from '../../errors/conditions/formats.ts';
import { unsupportedDatatype } from '../../errors/conditions/syntax.ts';
import { ANYTHING, digitsIn, sparkClassifier, typeOfCandidates } from '../../runtime/csv/candidates.ts';
import { csvDialect } from '../../runtime/csv/dialect.ts';
import { fieldParser } from '../../runtime/csv/field-parser.ts';
import { nullRule, readRecords } from '../../runtime/csv/records.ts';
import { CsvTokenizer } from '../../runtime/csv/tokenizer.ts';
import { csvRowWriter } from '../../runtime/csv/write.ts';
import type { FormatOptions } from '../../runtime/format-options.ts';
import { sqlTypeName } from '../../runtime/text/literal-text.ts';
import { stringToBytes } from '../../runtime/utf8.ts';
import { field, isNested, STRING, type StructType, structType, typeName } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import { defineScalar, overload } from '../scalar.ts';
import { ANY, ANY_STRUCT } from '../type-classes.ts';
import {
  displayFirst,
  foldOptions,
  foldSample,
  malformedHandler,
  NO_OPTIONS,
  optionsOf,
  requestedType,
  withoutEmptyOptions,
} from './arguments.ts';

/** Splits a text that is one record, whatever line breaks it holds. */
function fieldSplitter(options: FormatOptions): (text: string) => (string | null)[] {
  const neverInUtf8 = 0xff;
  const tokenizer = new CsvTokenizer({ ...csvDialect(options), lineEnd: neverInUtf8 });
  const orNull = nullRule(options);
  return (text) => {
    const [record] = readRecords(tokenizer, stringToBytes(text), true, 1);
    return record?.fields.map((value, i) => orNull(value, record.quoted[i])) ?? [];
  };
}

export const fromCsv = defineScalar({
  name: 'from_csv',
  parameters: ['csvStr', 'schema', 'options'],
  summary:
    'Parses one CSV record as the struct that `schema` describes. What does not fit is NULL, unless the option `mode` is FAILFAST.',
  examples: [
    { sql: "SELECT from_csv('7;Rex', 'id INT, name STRING', map('sep', ';'))", result: '{"id":7,"name":"Rex"}' },
    { sql: "SELECT from_csv('seven', 'id INT')", result: '{"id":null}' },
  ],
  display: displayFirst,
  sparkSql: withoutEmptyOptions,
  overloads: [
    overload({
      args: [STRING, ANY, ANY],
      defaults: [NO_OPTIONS],
      coerce: foldOptions,
      returns(args, binder) {
        const type = requestedType(args, binder);
        if (type.kind !== 'struct') throw invalidSchema.variant('NON_STRUCT_TYPE', `${typeName(type)} is not a struct`);
        const nested = type.fields.find((member) => isNested(member.type));
        if (nested) throw unsupportedDatatype(typeName(nested.type));
        return type;
      },
      prepare(call) {
        const options = optionsOf(call);
        const { fields } = call.type as StructType;
        const columns = fields
          .map((member, position) => ({ ...member, position, parse: fieldParser(member.type, options) }))
          .filter((member) => !options.isCorruptColumn(member));
        const split = fieldSplitter(options);
        const malformed = malformedHandler(call.type, options);
        return (text) => {
          const cells = split(text);
          const row = new Array<Datum>(fields.length).fill(null);
          let problem =
            cells.length === columns.length ? undefined : `it has ${cells.length} fields, not ${columns.length}`;
          for (const [i, { type, position, parse }] of columns.entries()) {
            const cell = cells[i] ?? null;
            const datum = cell === null ? null : parse(cell);
            if (datum === undefined) problem ??= `'${cell}' is not a valid ${typeName(type)}`;
            else row[position] = datum;
          }
          return problem === undefined ? row : malformed(text, problem, row);
        };
      },
    }),
  ],
});

export const toCsv = defineScalar({
  name: 'to_csv',
  parameters: ['expr', 'options'],
  summary: 'Writes a struct as one CSV record.',
  examples: [{ sql: "SELECT to_csv(named_struct('id', 7, 'name', 'Rex, Jr'))", result: '7,"Rex, Jr"' }],
  display: displayFirst,
  sparkSql: withoutEmptyOptions,
  overloads: [
    overload({
      args: [ANY_STRUCT, ANY],
      defaults: [NO_OPTIONS],
      coerce: foldOptions,
      returns: STRING,
      prepare: (call) =>
        csvRowWriter(
          (call.args[0].type as StructType).fields.map(({ type }) => type),
          optionsOf(call),
        ),
    }),
  ],
});

export const schemaOfCsv = defineScalar({
  name: 'schema_of_csv',
  parameters: ['csv', 'options'],
  summary: 'The struct that the CSV reader would infer for a constant record, in the form that `from_csv` takes.',
  examples: [{ sql: "SELECT schema_of_csv('2.5,2024-02-29')", result: 'STRUCT<_c0: DOUBLE, _c1: DATE>' }],
  display: displayFirst,
  sparkSql: withoutEmptyOptions,
  overloads: [
    overload({
      args: [STRING, ANY],
      defaults: [NO_OPTIONS],
      coerce: foldSample,
      returns: STRING,
      nullable: false,
      prepare(call) {
        const options = optionsOf(call);
        const [split, classify] = [fieldSplitter(options), sparkClassifier(options)];
        return (text) => {
          if (text === '') throw malformedRecord('The sample', 'it is empty');
          const types = split(text).map((cell) =>
            typeOfCandidates(cell ? classify(cell) : ANYTHING, digitsIn(cell ?? '')),
          );
          return sqlTypeName(structType(types.map((type, position) => field(`_c${position}`, type))));
        };
      },
    }),
  ],
});
