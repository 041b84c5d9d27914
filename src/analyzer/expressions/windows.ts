import {
  distinctInWindow,
  invalidWindow,
  invalidWindowForAggregate,
  notAWindowFunction,
  notOrderable,
} from '../../errors/conditions/queries.ts';
import type { Expr, WindowCall } from '../../plan/expr.ts';
import { mapChildren, someExpr } from '../../plan/expr-tree.ts';
import type { Call, Window } from '../../plan/unresolved/expression.ts';
import { isOrderable, typeName } from '../../types/data-type.ts';
import { refuseLambdaParameters } from './aggregates.ts';
import { bindWritten, calledName, lookUpFunction, type ResolvedCall } from './calls.ts';
import { parsed, resolveExpression } from './expression.ts';
import { ownFrame, resolveFrame } from './frames.ts';
import { exprsOf, labelsOf, type Scope, type Term } from './scope.ts';
import { resolveSortOrder, type SortTerm } from './sort-keys.ts';

export function resolveWindow(node: Window, enclosing: Scope): Term {
  const scope: Scope = { ...enclosing, within: enclosing.within === 'aggregate' ? 'aggregate' : 'window' };
  const written = parsed(node.function, scope.env);
  const definition = written.kind === 'call' ? lookUpFunction(written, scope.env) : undefined;
  if (written.kind !== 'call' || (definition?.kind !== 'aggregate' && definition?.kind !== 'analytic')) {
    throw notAWindowFunction(resolveExpression(written, scope).label());
  }
  const call = bindWritten(written, definition, scope);
  const partitions = node.partitionBy.map((key) => resolvePartitionKey(resolveExpression(key, scope)));
  const order = node.orderBy.map((key) => resolveSortOrder(key, scope));
  const orderBy = order.map(({ key }) => key);
  refuseLambdaParameters([...call.parts, ...exprsOf(partitions), ...exprsOf(orderBy)], scope);
  if (written.distinct) throw distinctInWindow();
  if (definition.kind === 'analytic' && order.length === 0 && !scope.env.dialect.ranksWithoutOrder)
    throw invalidWindow(`${calledName(written)} needs ORDER BY`);

  const { frame, label: frameLabel } =
    definition.kind === 'analytic' && !definition.usesFrame
      ? ownFrame(call.expr, node.frame, orderBy, scope)
      : resolveFrame(node.frame, orderBy, scope);
  const isWholePartition = order.length === 0 && frame.start.kind === 'unbounded' && frame.end.kind === 'unbounded';
  if (!isWholePartition && needsWholePartition(definition.name, written)) {
    throw invalidWindowForAggregate(calledName(written));
  }
  const nullsLabel = written.ignoreNulls && definition.name === 'nth_value' ? ' ignore nulls' : '';
  return {
    expr: overWindow(call, { partitionBy: exprsOf(partitions), orderBy, frame }),
    label: () =>
      `${call.label()}${nullsLabel} OVER (${[...specificationLabel(partitions, order), frameLabel].join(' ')})`,
  };
}

function needsWholePartition(name: string, { orderBy = [] }: Call): boolean {
  return ['median', 'percentile_cont', 'percentile_disc'].includes(name) || (name === 'listagg' && orderBy.length > 0);
}

function resolvePartitionKey(key: Term): Term {
  if (!isOrderable(key.expr.type)) throw notOrderable(key.label(), typeName(key.expr.type));
  return key;
}

/**
 * A rewrite may have made the call an expression over several aggregates, and each of those gets the window.
 * The aggregates among its arguments, as in `sum(sum(x)) OVER ()`, belong to the query's groups instead.
 */
function overWindow(call: ResolvedCall, window: Pick<WindowCall, 'partitionBy' | 'orderBy' | 'frame'>): Expr {
  const inArguments = new Set<Expr>();
  for (const part of call.parts) someExpr(part, (node) => node.kind === 'aggregate' && !inArguments.add(node));
  const apply = (expr: Expr): Expr =>
    expr.kind === 'analytic' || (expr.kind === 'aggregate' && !inArguments.has(expr))
      ? { kind: 'window', function: expr, ...window, type: expr.type, nullable: expr.nullable }
      : mapChildren(expr, apply);
  return apply(call.expr);
}

function specificationLabel(partitions: readonly Term[], order: readonly SortTerm[]): string[] {
  const keys = order.map(
    ({ key, label }) => `${label()} ${key.descending ? 'DESC' : 'ASC'} NULLS ${key.nullsFirst ? 'FIRST' : 'LAST'}`,
  );
  return [
    ...(partitions.length > 0 ? [`PARTITION BY ${labelsOf(partitions).join(', ')}`] : []),
    ...(keys.length > 0 ? [`ORDER BY ${keys.join(', ')}`] : []),
  ];
}
