import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { type Pipeline, type Profile, profileQuery } from '../api/queries.ts';
import { Failure, Placeholder } from '../controls.tsx';
import { lastStatement } from '../editor/sql-text.ts';
import { counted, duration } from '../format.ts';
import { useTask } from '../use-task.ts';

/** Runs the query again with its rows counted, and draws its pipelines from the tables on the left to the output. */
export function PlanPicture({ sql }: Readonly<{ sql: string }>): VNode {
  const { state, start } = useTask<Profile>();
  useEffect(() => void start((signal) => profileQuery(lastStatement(sql), signal)), [sql]);
  if (state.status === 'failed') return <Failure error={state.error} />;
  if (state.status !== 'done')
    return <Placeholder title="Measuring">The query runs again to count each step.</Placeholder>;

  const { pipelines, plan } = state.value;
  return pipelines ? <Pipelines pipelines={pipelines} plan={plan} /> : <pre class="text-result">{plan}</pre>;
}

/** A step that finishes a pipeline's work, such as a sort, is drawn under it to keep the picture narrow. */
function stackEndingAt(last: number, pipelines: readonly Pipeline[]): number[] {
  const { steps, after } = pipelines[last];
  return steps.length === 1 && after.length === 1 ? [...stackEndingAt(after[0], pipelines), last] : [last];
}

function Pipelines({ pipelines, plan }: Required<Profile>): VNode {
  const total = pipelines.reduce((sum, { milliseconds }) => sum + milliseconds, 0);
  const awaited = new Set(pipelines.flatMap(({ after }) => after));
  function branch(last: number): VNode {
    const stack = stackEndingAt(last, pipelines);
    return (
      <div key={last} class="branch">
        <div class="inputs">{pipelines[stack[0]].after.map(branch)}</div>
        <div class="stack">
          {stack.map((position) => (
            <PipelineCard key={position} pipeline={pipelines[position]} number={position + 1} total={total} />
          ))}
        </div>
      </div>
    );
  }
  return (
    <div class="plan">
      <p class="muted">
        {pipelines.length === 0
          ? 'No pipeline had to run: the rows were ready as they are stored.'
          : `${counted(pipelines.length, 'pipeline')}, ${duration(total)} over all threads. The steps of a pipeline are fused into one loop, and share its time.`}
      </p>
      <div class="branches">{[...pipelines.keys()].filter((position) => !awaited.has(position)).map(branch)}</div>
      <details open>
        <summary>The optimized plan</summary>
        <pre>{plan}</pre>
      </details>
    </div>
  );
}

function PipelineCard(props: Readonly<{ pipeline: Pipeline; number: number; total: number }>): VNode {
  const { pipeline, number, total } = props;
  return (
    <section class="pipeline" aria-label={`Pipeline ${number}`}>
      <header>
        <span class="count">{number}</span>
        <progress aria-label="Share of the time" value={pipeline.milliseconds / (total || 1)} />
        <strong>{duration(pipeline.milliseconds)}</strong>
      </header>
      <ol>
        {pipeline.steps.map(({ label, rows }, i) => (
          <li key={i}>
            <span title={label}>{label}</span>
            <em>{counted(rows, 'row')}</em>
          </li>
        ))}
      </ol>
    </section>
  );
}
