import type { Block } from '../../emit/block.ts';
import { ALWAYS, and, type Code, joinCode, js, NEVER, newName, not } from '../../emit/code.ts';
import { datumOf, general, typed, type Value } from '../../emit/value.ts';
import { BOOLEAN } from '../../types/data-type.ts';
import { anyNullable } from '../coerce.ts';
import { defineScalar, type LazyValue, overload, type ScalarOverload } from '../scalar.ts';
import { ANY } from '../type-classes.ts';

export function booleanValue(condition: Code, block: Block, isNull: Code = NEVER): Value {
  return typed(general(block.constant('holds', condition)), BOOLEAN, isNull);
}

export function isTrue(value: Value): Code {
  return and(not(value.isNull), datumOf(value));
}

/**
 * Three-valued AND or OR, as one flat block that is left at the first term that decides it: a false one for AND,
 * a true one for OR.
 */
export function emitConnective(connective: 'and' | 'or', terms: readonly LazyValue[], block: Block): Value {
  const [decided, undecided] = connective === 'and' ? [NEVER, ALWAYS] : [ALWAYS, NEVER];
  const first = terms[0](block);
  const result = block.variable(connective === 'and' ? 'all' : 'any', decided);
  const declarations = block.placeholder();
  const label = newName('terms');
  const body = block.open(js`${label}:`);
  const unknowns: Code[] = [];
  terms.forEach((term, i) => {
    const value = i === 0 ? first : term(body);
    const decides = and(not(value.isNull), connective === 'and' ? not(datumOf(value)) : datumOf(value));
    if (decides !== NEVER) body.add(js`if (${decides}) break ${label}`);
    if (value.isNull !== NEVER) unknowns.push(value.isNull);
  });
  body.add(js`${result} = ${undecided}`);
  if (unknowns.length === 0) return typed(general(result), BOOLEAN);
  const isNull = declarations.variable('isNull', NEVER);
  body.add(js`${isNull} = ${joinCode(unknowns, js` || `)}`);
  return typed(general(result), BOOLEAN, isNull);
}

function connective(name: 'and' | 'or'): { overloads: ScalarOverload[]; display(args: readonly string[]): string } {
  return {
    display: (args) => args.reduce((left, right) => `(${left} ${name.toUpperCase()} ${right})`),
    overloads: [
      overload({
        args: [BOOLEAN, BOOLEAN],
        rest: BOOLEAN,
        returns: BOOLEAN,
        nulls: 'handle',
        nullable: anyNullable,
        emitLazy: (terms, { block }) => emitConnective(name, terms, block),
      }),
    ],
  };
}

function nullTest(test: (isNull: Code) => Code): ScalarOverload {
  return overload({
    args: [ANY],
    returns: BOOLEAN,
    nulls: 'handle',
    nullable: false,
    emit: ([value], { block }) => booleanValue(test(value.isNull), block),
  });
}

export const logic = [
  defineScalar({
    name: 'and',
    parameters: ['left', 'right'],
    summary: 'False if either side is false; otherwise NULL if either is NULL, and true if both are true.',
    examples: [
      { sql: 'SELECT true AND false', result: 'false' },
      { sql: 'SELECT true AND CAST(NULL AS BOOLEAN)', result: 'NULL' },
    ],
    ...connective('and'),
  }),
  defineScalar({
    name: 'or',
    parameters: ['left', 'right'],
    summary: 'True if either side is true; otherwise NULL if either is NULL, and false if both are false.',
    examples: [{ sql: 'SELECT CAST(NULL AS BOOLEAN) OR true', result: 'true' }],
    ...connective('or'),
  }),
  defineScalar({
    name: 'not',
    aliases: ['!'],
    parameters: ['condition'],
    summary: 'The opposite of a condition. NULL stays NULL.',
    examples: [{ sql: 'SELECT NOT false', result: 'true' }],
    display: ([condition]) => `(NOT ${condition})`,
    overloads: [
      overload({
        args: [BOOLEAN],
        returns: BOOLEAN,
        emit: ([value], { block }) => booleanValue(not(datumOf(value)), block),
      }),
    ],
  }),
  defineScalar({
    name: 'isnull',
    parameters: ['value'],
    summary: 'Whether the value is NULL. The same as `value IS NULL`.',
    examples: [{ sql: "SELECT isnull('')", result: 'false' }],
    display: ([value]) => `(${value} IS NULL)`,
    overloads: [nullTest((isNull) => isNull)],
  }),
  defineScalar({
    name: 'isnotnull',
    parameters: ['value'],
    summary: 'Whether the value is not NULL. The same as `value IS NOT NULL`.',
    examples: [{ sql: 'SELECT isnotnull(0)', result: 'true' }],
    display: ([value]) => `(${value} IS NOT NULL)`,
    overloads: [nullTest(not)],
  }),
];
