import { constantValue, type Value } from '../../emit/value.ts';
import { datatypeMismatch } from '../../errors/conditions/calls.ts';
import type { Call } from '../../plan/expr.ts';
import { type Caster, caster } from '../../runtime/casts/caster.ts';
import { castModeOf } from '../../types/castability.ts';
import {
  BIGINT,
  BINARY,
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  decimalType,
  FLOAT,
  INT,
  SMALLINT,
  STRING,
  TIMESTAMP,
  TINYINT,
  typeName,
} from '../../types/data-type.ts';
import { explicitCast } from '../binding/casts.ts';
import { defineScalar, type EmitSite, overload, type ScalarFunction, type ScalarOverload } from '../scalar.ts';
import { ANY } from '../type-classes.ts';
import { emitCast } from './emit-cast.ts';

/** Calls of these are made by `explicitCast`, since their target is a type and not an argument. */
function castOverload(lenient: boolean): ScalarOverload {
  const prepare = ({ args, type, settings }: Call): Caster => caster(args[0].type, type, settings, lenient);
  return overload({
    args: [ANY],
    returns: (_, { calledAs }) => {
      throw datatypeMismatch.variant('CAST_WITHOUT_SUGGESTION', calledAs, `write it as ${calledAs}(value AS type)`);
    },
    prepare,
    emit([value]: readonly Value[], { call, block }: EmitSite): Value | undefined {
      const { ansi, timeZone } = call.settings;
      const conversion = { from: call.args[0].type, to: call.type, mode: castModeOf(ansi, lenient), timeZone };
      return emitCast(value, conversion, prepare(call), block);
    },
  });
}

function castAlias(type: DataType, argument: string, result: string): ScalarFunction {
  return defineScalar({
    name: type.kind,
    parameters: ['value'],
    summary: `Short for \`CAST(value AS ${typeName(type).toUpperCase()})\`.`,
    examples: [{ sql: `SELECT ${type.kind}(${argument})`, result }],
    display: ([value]) => value,
    overloads: [overload({ args: [ANY], rewrite: ([value], { settings }) => explicitCast(value, type, settings) })],
  });
}

export const casts = [
  defineScalar({
    name: 'cast',
    parameters: ['value'],
    summary:
      'Converts a value: `CAST(value AS type)` or `value::type`. In ANSI mode one that does not fit is an error.',
    examples: [
      { sql: "SELECT CAST(' 42 ' AS INT)", result: '42' },
      { sql: 'SELECT 2.675::DECIMAL(3,2)', result: '2.68' },
    ],
    overloads: [castOverload(false)],
  }),
  defineScalar({
    name: 'try_cast',
    parameters: ['value'],
    summary: 'As `cast`, but gives NULL for a value that cannot be converted.',
    examples: [{ sql: 'SELECT TRY_CAST(300 AS TINYINT)', result: 'NULL' }],
    overloads: [castOverload(true)],
  }),
  castAlias(BOOLEAN, "'yes'", 'true'),
  castAlias(TINYINT, '-7.9', '-7'),
  castAlias(SMALLINT, "'300'", '300'),
  castAlias(INT, 'true', '1'),
  castAlias(BIGINT, '1e12', '1000000000000'),
  castAlias(FLOAT, '0.1', '0.1'),
  castAlias(DOUBLE, "'2.5e-4'", '2.5E-4'),
  castAlias(decimalType(10, 0), '7.5', '8'),
  castAlias(STRING, 'array(1, 2)', '[1, 2]'),
  castAlias(BINARY, "'abc'", 'abc'),
  castAlias(DATE, "'2024-2-9'", '2024-02-09'),
  castAlias(TIMESTAMP, '86400', '1970-01-02 00:00:00'),
  defineScalar({
    name: 'typeof',
    parameters: ['value'],
    summary: "The name of the value's type.",
    examples: [{ sql: 'SELECT typeof(1.5 * 2.25)', result: 'decimal(6,3)' }],
    overloads: [
      overload({
        args: [ANY],
        returns: STRING,
        nulls: 'handle',
        nullable: false,
        emitLazy: (_, { call }) => constantValue(typeName(call.args[0].type), STRING),
      }),
    ],
  }),
];
