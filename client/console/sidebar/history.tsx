import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Rows } from '../api/read-rows.ts';
import { shortened } from '../format.ts';
import { summaryOf } from '../results/results.tsx';
import type { TaskState } from '../use-task.ts';

const HISTORY = 'firesteel.history';
const MAX_ENTRIES = 100;
/** So that a full history fits in the browser's storage. */
const MAX_SQL_LENGTH = 20_000;

type Entry = Readonly<{ sql: string; at: number; outcome: string; failed?: boolean }>;

export interface QueryHistory {
  readonly entries: readonly Entry[];
  add(sql: string, ended: TaskState<Rows>): void;
  keepDraft(sql: string): void;
  clear(): void;
}

function stored(): Entry[] {
  return JSON.parse(localStorage.getItem(HISTORY) ?? '[]');
}

export function forgetHistory(): void {
  localStorage.removeItem(HISTORY);
}

/** The newest comes first. Each change starts from the storage, which other tabs also write. */
export function useHistory(): QueryHistory {
  const [entries, setEntries] = useState(stored);
  function put(entry: Omit<Entry, 'at'>): void {
    if (entry.sql.length > MAX_SQL_LENGTH) return;
    const next = [{ ...entry, at: Date.now() }, ...stored().filter(({ sql }) => sql !== entry.sql)];
    localStorage.setItem(HISTORY, JSON.stringify(next.slice(0, MAX_ENTRIES)));
    setEntries(stored());
  }
  return {
    entries,
    add: (sql, ended) => put({ sql, outcome: summaryOf(ended), failed: ended.status === 'failed' }),
    keepDraft(sql) {
      if (!stored().some((entry) => entry.sql === sql)) put({ sql, outcome: 'Not run' });
    },
    clear() {
      forgetHistory();
      setEntries([]);
    },
  };
}

export function History({ history, onOpen }: Readonly<{ history: QueryHistory; onOpen(sql: string): void }>): VNode {
  const { entries, clear } = history;
  return (
    <nav class="panel history" aria-label="History">
      {entries.map(({ sql, at, outcome, failed }) => (
        <button key={sql} type="button" class="entry" onClick={() => onOpen(sql)}>
          <code>{shortened(sql, 300)}</code>
          <span class={failed ? 'failed' : 'muted'}>
            {outcome} · {new Date(at).toLocaleString([], { dateStyle: 'short', timeStyle: 'short' })}
          </span>
        </button>
      ))}
      {entries.length === 0 ? (
        <p class="muted">The queries that you run are kept here, in this browser.</p>
      ) : (
        <button type="button" class="quiet" onClick={clear}>
          Clear history
        </button>
      )}
    </nav>
  );
}
