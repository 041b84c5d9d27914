import { datatypeMismatch } from '../../errors/conditions/calls.ts';
import { invalidSubquery, unsupportedSubquery } from '../../errors/conditions/queries.ts';
import type { Expr, Subquery as ResolvedSubquery } from '../../plan/expr.ts';
import type { Plan } from '../../plan/logical.ts';
import { outputOf } from '../../plan/output.ts';
import type { Expression, Subquery } from '../../plan/unresolved/expression.ts';
import { BOOLEAN, isOrderable, typeName } from '../../types/data-type.ts';
import { castOutput, meetingType } from '../conform.ts';
import type { Correlation, Environment } from '../environment.ts';
import { arrayOfRows } from '../postgres/operators.ts';
import { noteSource } from '../relations/equivalence.ts';
import { resolveRelation } from '../relations/relation.ts';
import { exactPlan } from '../resolved.ts';
import { resolveExpression } from './expression.ts';
import { exprsOf, labelsOf, outputName, type Scope, type Term } from './scope.ts';
import { withoutUnknown } from './unknown-membership.ts';

/** The subquery stays an expression. What it reads from `scope` stays a column id that it does not define. */
export function resolveSubquery(node: Subquery, scope: Scope): Term {
  if (scope.lambdaParameters) throw unsupportedSubquery.variant('HIGHER_ORDER_FUNCTION', 'it is inside a lambda');
  const outer: Correlation = { scope, reads: [] };
  const resolved = resolveRelation(node.query, { ...scope.env, outer });
  const plan = exactPlan(resolved);
  const output = outputOf(plan);
  noteSource(plan, node.query);
  const labelled = (kind: string) => (): string => `${kind}(${readsLabel(outer)})`;
  switch (node.test) {
    case 'scalar': {
      if (output.length !== 1)
        throw invalidSubquery.variant('SCALAR_SUBQUERY_RETURN_MORE_THAN_ONE_OUTPUT_COLUMN', output.length);
      const expr: Expr = { kind: 'subquery', test: 'scalar', plan, args: [], type: output[0].type, nullable: true };
      return { expr, label: labelled('scalarsubquery') };
    }
    case 'exists': {
      const expr: Expr = { kind: 'subquery', test: 'exists', plan, args: [], type: BOOLEAN, nullable: false };
      return { expr, label: labelled('exists') };
    }
    case 'in': {
      const values = leftSide(node).map((value, i) => resolveExpression(value, scope, output[i]?.type));
      const test = membership(exprsOf(values), plan, scope.env);
      noteSource(test.plan, node.query);
      const expr = scope.env.dialect.membershipCanBeUnknown ? test : withoutUnknown(test);
      return { expr, label: () => `(${rowLabel(values)} IN (${labelled('listquery')()}))` };
    }
    case 'array':
      return { expr: arrayOfRows(resolved, scope.env), label: labelled('array') };
  }
}

function membership(values: readonly Expr[], query: Plan, env: Environment): ResolvedSubquery {
  const output = outputOf(query);
  if (values.length !== output.length) {
    const problem = `it has ${values.length} values on the left and ${output.length} columns on the right`;
    throw datatypeMismatch.variant('IN_SUBQUERY_LENGTH_MISMATCH', 'IN', problem);
  }
  const types = values.map((value, i) => {
    const type = meetingType(value.type, output[i].type, env);
    if (type && isOrderable(type)) return type;
    const problem = `${typeName(value.type)} cannot be compared with ${typeName(output[i].type)}`;
    throw datatypeMismatch.variant(type ? 'INVALID_ORDERING_TYPE' : 'IN_SUBQUERY_DATA_TYPE_MISMATCH', 'IN', problem);
  });
  const plan = castOutput(query, types, env);
  const args = values.map((value, i) => env.binder.cast(value, types[i]));
  const nullable = [...args, ...outputOf(plan)].some((side) => side.nullable);
  return { kind: 'subquery', test: 'in', plan, args, type: BOOLEAN, nullable };
}

/** Spark lists the outer references from the top of the subquery down. */
function readsLabel({ reads }: Correlation): string {
  const once = [...new Map(reads.map((read) => [read.written, read])).values()];
  return labelsOf(once.sort((a, b) => a.relation - b.relation)).join(', ');
}

/** `STRUCT(a, b) IN …` compares two values, as `(a, b) IN …` does. */
function leftSide({ values = [] }: Subquery): readonly Expression[] {
  const [first] = values;
  return values.length === 1 && first.kind === 'call' && first.syntax && first.name[0] === 'struct'
    ? first.args
    : values;
}

function rowLabel(values: readonly Term[]): string {
  if (values.length === 1) return values[0].label();
  const members = values.map((value) => `'${outputName(value)}', ${value.label()}`);
  return `named_struct(${members.join(', ')})`;
}
