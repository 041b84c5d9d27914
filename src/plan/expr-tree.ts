import { typeName } from '../types/data-type.ts';
import type { Datum } from '../types/datum.ts';
import type { AggregateCall, AnalyticCall, Column, Expr, FrameEdge, SortKey, WindowCall } from './expr.ts';
import { planningStep } from './planning-limit.ts';

type Rewrite = (expr: Expr) => Expr;

/** Like `Array.map`, but returns `items` itself when no item changed. */
export function mapSame<Item>(items: readonly Item[], f: (item: Item) => Item): readonly Item[] {
  const mapped = items.map((item) => f(item));
  return mapped.every((item, i) => item === items[i]) ? items : mapped;
}

/** A copy of `node` with `changes`, or `node` itself when they change nothing. */
export function withChanges<Node extends object>(node: Node, changes: Partial<Node>): Node {
  for (const key in changes) if (changes[key] !== node[key]) return { ...node, ...changes };
  return node;
}

export function mapSortKeys(keys: readonly SortKey[], f: Rewrite): readonly SortKey[] {
  return mapSame(keys, (key) => withChanges(key, { expr: f(key.expr) }));
}

/** Rewrites the direct children. A subquery's plan is not a child. Returns `expr` itself when none changed. */
export function mapChildren<Node extends Expr>(expr: Node, f: Rewrite): Node;
export function mapChildren(expr: Expr, f: Rewrite): Expr {
  planningStep();
  switch (expr.kind) {
    case 'literal':
    case 'column':
      return expr;
    case 'call':
    case 'analytic':
    case 'generator':
    case 'subquery':
      return withChanges(expr, { args: mapSame(expr.args, f) });
    case 'lambda':
      return withChanges(expr, { body: f(expr.body) });
    case 'aggregate':
      return withChanges(expr, {
        args: mapSame(expr.args, f),
        filter: expr.filter && f(expr.filter),
        orderBy: mapSortKeys(expr.orderBy, f),
      });
    case 'window':
      return mapWindowChildren(expr, f);
  }
}

/** The window's own function is part of it, not a child: `sum(sum(x)) OVER ()` has one aggregate below it. */
function mapWindowChildren(window: WindowCall, f: Rewrite): WindowCall {
  const mapEdge = (edge: FrameEdge): FrameEdge =>
    edge.kind === 'value' ? withChanges(edge, { key: f(edge.key), edge: f(edge.edge) }) : edge;
  return withChanges(window, {
    function: mapChildren<AggregateCall | AnalyticCall>(window.function, f),
    partitionBy: mapSame(window.partitionBy, f),
    orderBy: mapSortKeys(window.orderBy, f),
    frame: withChanges(window.frame, { start: mapEdge(window.frame.start), end: mapEdge(window.frame.end) }),
  });
}

export function childrenOf(expr: Expr): readonly Expr[] {
  planningStep();
  if (expr.kind === 'call') return expr.args;
  const children: Expr[] = [];
  mapChildren(expr, (child) => {
    children.push(child);
    return child;
  });
  return children;
}

export function transformUp(expr: Expr, f: Rewrite): Expr {
  return f(mapChildren(expr, (child) => transformUp(child, f)));
}

export function someExpr(expr: Expr, test: (expr: Expr) => boolean): boolean {
  return test(expr) || childrenOf(expr).some((child) => someExpr(child, test));
}

export function holds(expr: Expr, kind: Expr['kind']): boolean {
  return someExpr(expr, (node) => node.kind === kind);
}

/** The columns that expressions read, by id, leaving out lambda parameters and the plans of subqueries. */
export function columnsRead(exprs: Iterable<Expr>, into = new Map<number, Column>()): Map<number, Column> {
  for (const expr of exprs) {
    if (expr.kind === 'column') into.set(expr.id, expr);
    else if (expr.kind !== 'literal') columnsRead(childrenOf(expr), into);
    if (expr.kind === 'lambda') for (const { id } of expr.parameters) into.delete(id);
  }
  return into;
}

const fingerprints = new WeakMap<Expr, string>();
let opaqueCount = 0;

/** Text that is equal for two expressions only if they have the same structure. It ignores volatility. */
export function fingerprint(expr: Expr): string {
  if (expr.kind === 'column') return `#${expr.id}`;
  let text = fingerprints.get(expr);
  if (text === undefined) {
    text = `${describeNode(expr)}:${typeName(expr.type)}(${childrenOf(expr).map(fingerprint).join()})`;
    fingerprints.set(expr, text);
  }
  return text;
}

function describeNode(expr: Exclude<Expr, Column>): string {
  const directions = (keys: readonly SortKey[]): string => keys.map((key) => [key.descending, key.nullsFirst]).join();
  switch (expr.kind) {
    case 'literal':
      return describeDatum(expr.value);
    case 'lambda':
      return `lambda ${expr.parameters.map(({ id }) => id)}`;
    case 'subquery':
      return `subquery ${++opaqueCount}`;
    case 'aggregate':
      return `${expr.name} ${expr.args.length} ${expr.distinct} ${expr.settings.ansi} ${directions(expr.orderBy)}`;
    case 'analytic':
      return `${expr.name} ${expr.args.length} ${expr.ignoreNulls}`;
    case 'window': {
      const edges = [expr.frame.start, expr.frame.end].map((edge) => (edge.kind === 'rows' ? edge.offset : edge.kind));
      return `${describeNode(expr.function)} over ${expr.partitionBy.length} ${directions(expr.orderBy)} ${edges}`;
    }
    default:
      if (expr.kind === 'call' && expr.script) return expr.script.id;
      return `${expr.name} ${expr.settings.ansi} ${expr.settings.timeZone}`;
  }
}

function describeDatum(value: Datum): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (value === null || typeof value !== 'object') return Object.is(value, -0) ? '-0' : String(value);
  return `[${Object.values(value).map(describeDatum)}]`;
}
