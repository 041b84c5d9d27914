import { type Rows, readRows } from './read-rows.ts';
import { inSession, request, requestJson } from './rest.ts';

export type Pipeline = Readonly<{
  steps: readonly Readonly<{ label: string; rows: number }>[];
  milliseconds: number;
  /** The positions of the pipelines that had to end first. */
  after: readonly number[];
}>;

/** A query that ran on a cluster has no pipelines. */
export type Profile = Readonly<{ plan: string; pipelines?: readonly Pipeline[] }>;

export type RunningQuery = Readonly<{
  id: string;
  user: string;
  protocol: 'pgwire' | 'rest';
  sql?: string;
  elapsedMs: number;
  progress: number;
}>;

/** The server cancels a query whose request is aborted. */
export function runQuery(sql: string, signal: AbortSignal): Promise<Rows> {
  return inSession(async (session) => readRows(await request('POST', 'query', { body: { sql, session }, signal })));
}

export function profileQuery(sql: string, signal: AbortSignal): Promise<Profile> {
  return inSession((session) => requestJson('POST', 'explain', { body: { sql, session, mode: 'analyze' }, signal }));
}

export function exportQuery(sql: string, accept: string, signal: AbortSignal): Promise<Blob> {
  return inSession(async (session) => {
    // This refuses more than one statement, so a script that was split wrongly cannot repeat a write.
    await request('POST', 'explain', { body: { sql, session }, signal });
    const body = { sql, session, escapeFormulas: true };
    return (await request('POST', 'query', { body, accept, signal })).blob();
  });
}

export async function runningQueries(): Promise<readonly RunningQuery[]> {
  return (await requestJson<{ queries: RunningQuery[] }>('GET', 'queries')).queries;
}

export function cancelQuery(id: string): Promise<unknown> {
  return request('DELETE', `queries/${id}`);
}
