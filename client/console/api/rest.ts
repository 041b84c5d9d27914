// Requests to the REST API. The token and the session are kept for as long as the tab, so a reload loses no temporary view.

const TOKEN = 'firesteel.token';
const SESSION = 'firesteel.session';

type ErrorReport = Readonly<{ condition: string; message: string; position?: number }>;

export class ApiError extends Error {
  readonly condition: string;
  /** In characters of the SQL, from 1. */
  readonly position: number | undefined;

  constructor({ condition, message, position }: ErrorReport) {
    super(message);
    this.condition = condition;
    this.position = position;
  }
}

export function toApiError(thrown: unknown): ApiError {
  if (thrown instanceof ApiError) return thrown;
  const message = `The server did not answer, or stopped partway (${(thrown as Error).message}).`;
  return new ApiError({ condition: 'CONNECTION_FAILED', message });
}

let onRefused = (): void => {};

export function whenRefused(listener: () => void): void {
  onRefused = listener;
}

export function failureOf(status: number, body: string): ApiError {
  if (status === 401) onRefused();
  try {
    return new ApiError(JSON.parse(body).error);
  } catch {
    return new ApiError({ condition: `HTTP_${status}`, message: `The server answered with status ${status}.` });
  }
}

export function hasToken(): boolean {
  return sessionStorage.getItem(TOKEN) !== null;
}

export function authorization(): Record<string, string> {
  return hasToken() ? { authorization: `Bearer ${sessionStorage.getItem(TOKEN)}` } : {};
}

export type RequestOptions = Readonly<{ body?: object; accept?: string; signal?: AbortSignal }>;

export async function request(method: string, path: string, options: RequestOptions = {}): Promise<Response> {
  const { body, accept = 'application/json', signal } = options;
  const headers = { accept, ...authorization(), ...(body && { 'content-type': 'application/json' }) };
  const response = await fetch(`v1/${path}`, { method, headers, signal, body: JSON.stringify(body) });
  if (!response.ok) throw failureOf(response.status, await response.text());
  return response;
}

export async function requestJson<Reply>(method: string, path: string, options?: RequestOptions): Promise<Reply> {
  return (await request(method, path, options)).json();
}

let opening: Promise<string> | undefined;

function sessionId(): string | Promise<string> {
  const known = sessionStorage.getItem(SESSION);
  if (known) return known;
  opening ??= requestJson<{ id: string }>('POST', 'sessions')
    .then(({ id }) => {
      sessionStorage.setItem(SESSION, id);
      return id;
    })
    .finally(() => {
      opening = undefined;
    });
  return opening;
}

export function isSessionLost(thrown: unknown): boolean {
  return thrown instanceof ApiError && thrown.condition === 'INVALID_HANDLE.SESSION_NOT_FOUND';
}

/** A lost session is forgotten, but the work is not repeated: it may have counted on a setting or a temporary view. */
export async function inSession<Result>(work: (session: string) => Promise<Result>): Promise<Result> {
  const session = await sessionId();
  try {
    return await work(session);
  } catch (thrown) {
    if (isSessionLost(thrown) && sessionStorage.getItem(SESSION) === session) sessionStorage.removeItem(SESSION);
    throw thrown;
  }
}

export async function signIn(token: string): Promise<void> {
  if (!/^[!-~]+$/.test(token)) throw new ApiError({ condition: 'INVALID_TOKEN', message: 'That is not a token.' });
  sessionStorage.setItem(TOKEN, token);
  try {
    await request('GET', 'queries');
  } catch (thrown) {
    sessionStorage.removeItem(TOKEN);
    throw thrown;
  }
}

export async function signOut(): Promise<void> {
  await inSession((session) => request('DELETE', `sessions/${session}`)).catch(() => {});
  sessionStorage.clear();
}
