// `window(…)` and `session_window(…)` each add a column of their own name to the input of their query.

import { unsupportedFeature } from '../../errors/conditions/general.ts';
import type { Call, Expression, Frame } from '../../plan/unresolved/expression.ts';
import { spellingOf } from '../../plan/unresolved/node.ts';
import type { Aggregate, Project, Relation } from '../../plan/unresolved/relation.ts';
import { literal, operator } from '../../sql/expressions/nodes.ts';
import { INT } from '../../types/data-type.ts';

/** Rewrites a select list or an aggregate that has such a call to read that column; returns any other as it is. */
export function expandTimeWindows<Query extends Project | Aggregate>(query: Query): Query {
  const groupBy = query.kind === 'aggregate' ? query.groupBy : [];
  const calls = findTimeWindows([groupBy, query.expressions]);
  if (calls.length === 0) return query;
  const [call] = calls;
  const name = call.name[0].toLowerCase();
  if (calls.some((other) => spellingOf(other).toLowerCase() !== spellingOf(call).toLowerCase())) {
    throw unsupportedFeature('More than one time window in a query').at(call.position);
  }
  if (name === 'session_window' && !groupBy.some(isTimeWindow)) return query;
  const keys = groupBy.filter((key): key is Expression => key.kind !== 'groupingSets' && !isTimeWindow(key));
  const input = name === 'window' ? withWindows(query.input, call) : withSessions(query.input, call, keys);
  const expressions = query.expressions.map((item) =>
    item.kind === 'star' && !item.target
      ? { ...item, except: [...(item.except ?? []), [name]] }
      : replaceCalls(item, name),
  );
  return { ...query, input, expressions, ...(query.kind === 'aggregate' && { groupBy: replaceCalls(groupBy, name) }) };
}

function isTimeWindow(node: object): node is Call {
  const { kind, name } = node as Call;
  return kind === 'call' && name.length === 1 && /^(session_)?window$/i.test(name[0]);
}

/** A subquery is a query of its own, and types hold no calls. */
function isSearched(key: string, member: unknown): member is object {
  return typeof member === 'object' && member !== null && key !== 'query' && key !== 'type';
}

function findTimeWindows(root: object): Call[] {
  const found: Call[] = [];
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (isTimeWindow(node)) found.push(node);
    else for (const [key, member] of Object.entries(node)) if (isSearched(key, member)) pending.push(member);
  }
  return found;
}

function replaceCalls<Node extends object>(node: Node, name: string): Node {
  if (isTimeWindow(node)) return column(name) as Node;
  const members = Object.entries(node).map(([key, member]) => [
    key,
    isSearched(key, member) ? replaceCalls(member, name) : member,
  ]);
  return (Array.isArray(node) ? members.map(([, member]) => member) : Object.fromEntries(members)) as Node;
}

function column(...name: string[]): Expression {
  return { kind: 'attribute', name };
}

function withWindows(input: Relation, { args, position }: Call): Relation {
  const generator = operator('explode', [operator('time_windows', withSlide(args), position)]);
  return { kind: 'lateralView', input, generator, outer: false, alias: '__time_windows', columns: ['window'] };
}

/** A start time that is given by name may skip the slide, which is then the duration. */
function withSlide(args: readonly Expression[]): readonly Expression[] {
  const [time, duration, third] = args;
  const skips = args.length === 3 && third.kind === 'namedArgument' && third.name.toLowerCase() === 'start_time';
  return skips ? [time, duration, duration, third] : args;
}

function withColumn(input: Relation, name: string, value: Expression): Relation {
  return { kind: 'project', input, expressions: [{ kind: 'star' }, { kind: 'alias', value, names: [name] }] };
}

const EARLIER_ROWS: Frame = {
  unit: 'rows',
  start: { kind: 'unboundedPreceding' },
  end: { kind: 'preceding', offset: literal(INT, '1') },
};

/** An event opens a session if every earlier one has ended before it. The count of openings numbers the sessions. */
function withSessions(events: Relation, { args, position }: Call, keys: readonly Expression[]): Relation {
  const [start, end] = [column('__extent', 'start'), column('__extent', 'end')];
  const inTimeOrder = (value: Call, frame?: Frame): Expression => {
    return { kind: 'window', function: value, partitionBy: keys, orderBy: [{ value: start }], frame };
  };
  const inSession = (value: Call, name: string): Expression => {
    const partitionBy = [...keys, column('__session')];
    return { kind: 'alias', value: { kind: 'window', function: value, partitionBy, orderBy: [] }, names: [name] };
  };
  const extents = withColumn(events, '__extent', operator('session_extent', args, position));
  const valid: Relation = { kind: 'filter', input: extents, condition: operator('<', [start, end]) };
  const ends = withColumn(valid, '__latest_end', inTimeOrder(operator('max', [end]), EARLIER_ROWS));
  const sessions = withColumn(
    ends,
    '__session',
    inTimeOrder(operator('count_if', [operator('>', [start, column('__latest_end')])])),
  );
  const bounds = operator('struct', [
    inSession(operator('min', [start]), 'start'),
    inSession(operator('max', [end]), 'end'),
  ]);
  return withColumn(sessions, 'session_window', bounds);
}
