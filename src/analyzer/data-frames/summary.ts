import { unknownStatistic } from '../../errors/conditions/data-frames.ts';
import { type Column, type Expr, literal, newColumn } from '../../plan/expr.ts';
import type { Summary } from '../../plan/unresolved/data-frame.ts';
import { DOUBLE, INT, isNumeric, STRING } from '../../types/data-type.ts';
import type { Environment } from '../environment.ts';
import { Grouping } from '../relations/grouping.ts';
import { columnsOf, type Resolved, resolvedOf } from '../resolved.ts';

const USUAL = ['count', 'mean', 'stddev', 'min', '25%', '50%', '75%', 'max'];
const PERCENTILE_ACCURACY = 10_000;

/** One aggregation computes everything, and its row is spread into a row for each statistic. */
export function resolveSummary(node: Summary, input: Resolved, env: Environment): Resolved {
  const statistics = node.statistics.length > 0 ? node.statistics : USUAL;
  const columns = columnsOf(input).filter(({ type }) => isNumeric(type) || type.kind === 'string');
  const grouping = new Grouping(input, env, false);
  const projections = statistics.map((name) => [
    literal(name, STRING),
    ...columns.map((column) => env.binder.cast(grouping.lift(statisticOf(name, column, env)), STRING)),
  ]);
  const output = ['summary', ...columns.map(({ name }) => name)].map((name) => newColumn(name, STRING, true));
  return resolvedOf({ kind: 'expand', input: grouping.build(), projections, output });
}

function statisticOf(statistic: string, column: Column, { binder }: Environment): Expr {
  // Text that is not a number counts as NULL, whatever the session's mode.
  const number = column.type.kind === 'string' ? binder.call('double', [column], { ansi: false }) : column;
  const name = statistic.toLowerCase();
  if (name === 'count_distinct') return { ...binder.call('count', [column]), distinct: true } as Expr;
  if (['count', 'approx_count_distinct', 'min', 'max'].includes(name)) return binder.call(name, [column]);
  if (name === 'mean' || name === 'stddev') return binder.call(name, [number]);
  const fraction = /^[\d.]+%$/.test(name) ? Number(name.slice(0, -1)) / 100 : Number.NaN;
  if (!(fraction <= 1)) throw unknownStatistic(statistic);
  return binder.call('approx_percentile', [number, literal(fraction, DOUBLE), literal(PERCENTILE_ACCURACY, INT)]);
}
