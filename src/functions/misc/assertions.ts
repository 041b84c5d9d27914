import { userRaisedException } from '../../errors/conditions/strings.ts';
import { type Expr, literal } from '../../plan/expr.ts';
import { BOOLEAN, STRING, VOID } from '../../types/data-type.ts';
import { defineScalar, overload } from '../scalar.ts';
import type { Binder } from '../signature.ts';

export const raiseError = defineScalar({
  name: 'raise_error',
  parameters: ['message'],
  summary: 'Fails the query with the message.',
  examples: [{ sql: "SELECT if(3 > 0, 'fine', raise_error('the price must be positive'))", result: 'fine' }],
  overloads: [
    overload({
      args: [STRING],
      returns: VOID,
      nulls: 'handle',
      run(message) {
        throw userRaisedException(String(message));
      },
    }),
  ],
});

const DEFAULT_MESSAGE = literal('The condition of assert_true is not true.', STRING);

function raiseUnless([condition, message = DEFAULT_MESSAGE]: readonly Expr[], binder: Binder): Expr {
  return binder.call('case', [condition, literal(null, VOID), binder.call('raise_error', [message])]);
}

export const assertTrue = defineScalar({
  name: 'assert_true',
  parameters: ['condition', 'message'],
  summary: 'Gives NULL if the condition is true, and otherwise fails the query.',
  examples: [{ sql: "SELECT assert_true(3 > 0, 'the price must be positive')", result: 'NULL' }],
  display: ([condition, message = `'${condition}' is not true!`]) => `assert_true(${condition}, ${message})`,
  overloads: [
    overload({ args: [BOOLEAN], rewrite: raiseUnless }),
    overload({ args: [BOOLEAN, STRING], rewrite: raiseUnless }),
  ],
});
