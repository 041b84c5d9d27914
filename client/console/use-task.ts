import { useEffect, useRef, useState } from 'preact/hooks';
import { type ApiError, toApiError } from './api/rest.ts';

export type TaskState<Value> =
  | Readonly<{ status: 'idle' | 'running' | 'canceled' }>
  | Readonly<{ status: 'done'; value: Value; milliseconds: number }>
  | Readonly<{ status: 'failed'; error: ApiError }>;

export interface Task<Value> {
  readonly state: TaskState<Value>;
  /** Cancels the work before it, and resolves to how this work ended. */
  start(work: (signal: AbortSignal) => Promise<Value>): Promise<TaskState<Value>>;
  cancel(): void;
}

/** One request at a time, which is canceled when its component goes. */
export function useTask<Value>(): Task<Value> {
  const [state, setState] = useState<TaskState<Value>>({ status: 'idle' });
  const latest = useRef<AbortController | undefined>(undefined);
  const cancel = (): void => latest.current?.abort();
  useEffect(() => cancel, []);

  async function start(work: (signal: AbortSignal) => Promise<Value>): Promise<TaskState<Value>> {
    cancel();
    const controller = new AbortController();
    latest.current = controller;
    setState({ status: 'running' });
    const began = performance.now();
    const ended = await work(controller.signal).then(
      (value): TaskState<Value> => ({ status: 'done', value, milliseconds: performance.now() - began }),
      (thrown): TaskState<Value> =>
        controller.signal.aborted ? { status: 'canceled' } : { status: 'failed', error: toApiError(thrown) },
    );
    if (latest.current === controller) setState(ended);
    return ended;
  }
  return { state, start, cancel };
}
