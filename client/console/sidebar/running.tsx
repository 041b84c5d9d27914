import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { cancelQuery, type RunningQuery, runningQueries } from '../api/queries.ts';
import { duration, shortened } from '../format.ts';
import { IconButton } from '../icons.tsx';

const BUSY_POLL_MS = 250;
const IDLE_POLL_MS = 1500;
/** Quicker queries would only flicker. */
const SHOWN_AFTER_MS = 200;

/** The queries that run on either port, or undefined while the server does not answer. */
export function useRunningQueries(busy: boolean): readonly RunningQuery[] | undefined {
  const [queries, setQueries] = useState<readonly RunningQuery[] | undefined>([]);
  useEffect(() => {
    let [stopped, timer] = [false, 0];
    async function poll(): Promise<void> {
      const found = document.hidden ? [] : await runningQueries().catch(() => undefined);
      if (stopped) return;
      setQueries(found);
      timer = setTimeout(poll, busy || found?.length ? BUSY_POLL_MS : IDLE_POLL_MS);
    }
    poll();
    return () => {
      stopped = true;
      clearTimeout(timer);
    };
  }, [busy]);
  return queries;
}

export function Running({ queries }: Readonly<{ queries: readonly RunningQuery[] }>): VNode | null {
  const shown = queries.filter(({ elapsedMs }) => elapsedMs >= SHOWN_AFTER_MS);
  if (shown.length === 0) return null;
  return (
    <section class="running" aria-label="Running queries">
      <h2>
        Running <span class="count">{shown.length}</span>
      </h2>
      {shown.map(({ id, user, protocol, sql, elapsedMs, progress }) => (
        <div key={id} class="query">
          <code title={sql}>{shortened(sql ?? 'A DataFrame or an upload', 200)}</code>
          {/* It fails only for a query that has just ended, which the next poll shows. */}
          <IconButton icon="stop" label={`Cancel query ${id}`} onClick={() => cancelQuery(id).catch(() => {})} />
          <progress value={progress} />
          <span class="muted">
            {user} · {protocol === 'rest' ? 'REST' : 'PostgreSQL'} · {duration(elapsedMs)}
          </span>
        </div>
      ))}
    </section>
  );
}
