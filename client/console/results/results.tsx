import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { RunningQuery } from '../api/queries.ts';
import type { Rows } from '../api/read-rows.ts';
import { Failure, Placeholder, Tabs, Warnings } from '../controls.tsx';
import { counted, duration } from '../format.ts';
import type { TaskState } from '../use-task.ts';
import { Chart } from './chart.tsx';
import { Downloads } from './downloads.tsx';
import { Grid } from './grid.tsx';
import { PlanPicture } from './plan.tsx';

const VIEWS = ['Table', 'Chart', 'Plan'] as const;
type View = (typeof VIEWS)[number];

export type Result = Rows & Readonly<{ sql: string }>;

export function summaryOf(state: TaskState<Rows>): string {
  if (state.status !== 'done')
    return { idle: '', running: 'Running', canceled: 'Canceled', failed: 'Failed' }[state.status];
  const { schema, rows, rowCount, truncated } = state.value;
  const changed = rowCount === undefined ? 'Done' : `${counted(rowCount, 'row')} changed`;
  const what = schema.length === 0 ? changed : `${truncated ? 'First ' : ''}${counted(rows.length, 'row')}`;
  return `${what} in ${duration(state.milliseconds)}`;
}

export function Results({ state, running }: Readonly<{ state: TaskState<Result>; running?: RunningQuery }>): VNode {
  const [view, setView] = useState<View>('Table');
  const result = state.status === 'done' ? state.value : undefined;
  return (
    <section class="results" aria-label="Results">
      <header>
        <Tabs label="Show the result as" names={VIEWS} chosen={view} onChoose={setView} />
        <output class="muted">{summaryOf(state)}</output>
        {result && result.schema.length > 0 && <Downloads sql={result.sql} />}
      </header>
      <Warnings warnings={result?.warnings} />
      {state.status === 'idle' && (
        <Placeholder title="Results appear here">Run a query, or preview a table from the catalog.</Placeholder>
      )}
      {state.status === 'running' && (
        <div class="placeholder waiting">
          <progress aria-label="Progress" value={running?.progress ?? 0} />
          <p>{running ? `Running for ${duration(running.elapsedMs)}` : 'Running'}</p>
        </div>
      )}
      {state.status === 'canceled' && <Placeholder title="The query was canceled" />}
      {state.status === 'failed' && <Failure error={state.error} />}
      {result && <Shown result={result} view={view} />}
    </section>
  );
}

function Shown({ result, view }: Readonly<{ result: Result; view: View }>): VNode {
  const { schema, rows, sql } = result;
  if (schema.length === 0) return <Placeholder title="Done">The statement has no rows to show.</Placeholder>;
  if (view === 'Plan') return <PlanPicture sql={sql} />;
  if (view === 'Chart') return <Chart result={result} />;
  // Such as the text of EXPLAIN, which a cell would cut to its first line.
  const only = schema.length === 1 && rows.length === 1 ? rows[0][0] : undefined;
  if (typeof only === 'string' && only.includes('\n')) return <pre class="text-result">{only}</pre>;
  return <Grid result={result} />;
}
