// A call as it was written, and which of its clauses a function allows.
import { invalidWithinGroup, unsupportedCallSyntax } from '../../errors/conditions/binding.ts';
import { TRUE } from '../../plan/calls.ts';
import type { Expr, SortKey } from '../../plan/expr.ts';
import { fingerprint } from '../../plan/expr-tree.ts';
import type { FunctionDefinition } from '../registry.ts';
import type { Argument } from './arguments.ts';
import { takesCount } from './overloads.ts';

/** The clauses of an aggregate call. */
export interface Modifiers {
  readonly distinct?: boolean;
  readonly filter?: Expr | null;
  /** WITHIN GROUP. */
  readonly orderBy?: readonly SortKey[];
}

/** A call as it was written. */
export interface CallRequest extends Modifiers {
  /** In lower case. */
  readonly calledAs: string;
  readonly args: readonly Argument[];
  /** For each argument, its name in `name => value`, if it has one. */
  readonly names?: readonly (string | undefined)[];
  readonly ignoreNulls?: boolean;
}

export function checkClauses(definition: FunctionDefinition, request: CallRequest): void {
  const { calledAs, distinct, filter, ignoreNulls, orderBy = [], args } = request;
  const withinGroup = definition.kind === 'aggregate' ? definition.withinGroup : undefined;
  if (distinct && definition.kind !== 'aggregate') throw unsupportedCallSyntax(calledAs, 'DISTINCT');
  if (filter && definition.kind !== 'aggregate') throw unsupportedCallSyntax(calledAs, 'a FILTER clause');
  if (orderBy.length > 0 && !withinGroup) throw unsupportedCallSyntax(calledAs, 'WITHIN GROUP');
  if (ignoreNulls && !('takesIgnoreNulls' in definition && definition.takesIgnoreNulls)) {
    throw unsupportedCallSyntax(calledAs, 'IGNORE NULLS');
  }
  if (withinGroup === 'argument') checkKeyAsArgument(definition, request);
  if (withinGroup === 'order' && distinct) {
    const values = args.map((arg) => arg.kind !== 'pendingLambda' && fingerprint(arg));
    if (orderBy.some((key) => !values.includes(fingerprint(key.expr)))) {
      const problem = 'with DISTINCT, the order must be that of an argument';
      throw invalidWithinGroup.variant('MISMATCH_WITH_DISTINCT_INPUT', calledAs, problem);
    }
  }
}

function checkKeyAsArgument(definition: FunctionDefinition, request: CallRequest): void {
  const { calledAs, distinct, orderBy = [], args } = request;
  const takes = (given: readonly Argument[]): boolean => definition.overloads.some((found) => takesCount(found, given));
  const needsKey = orderBy.length > 0 || (!takes(args) && takes([TRUE, TRUE, ...args]));
  if (!needsKey) return;
  if (distinct) throw invalidWithinGroup.variant('DISTINCT_UNSUPPORTED', calledAs, 'WITHIN GROUP excludes DISTINCT');
  if (orderBy.length === 0) throw invalidWithinGroup.variant('WITHIN_GROUP_MISSING', calledAs, 'it needs WITHIN GROUP');
  if (orderBy.length > 1 || (takes(args) && !takes([TRUE, TRUE, ...args]))) {
    throw invalidWithinGroup.variant('WRONG_NUM_ORDERINGS', calledAs, 'it cannot take this many ordering keys');
  }
}
