import { authorization, failureOf, inSession, isSessionLost, requestJson } from './rest.ts';

export type Column = Readonly<{ name: string; type: string }>;

export type Relation = Readonly<{
  name: string;
  database: string | null;
  kind: 'table' | 'view';
  scope: 'temporary' | 'global' | 'shared';
  schema: readonly Column[];
}>;

export type Routine = Readonly<{ name: string; builtIn: boolean }>;
export type Catalog = Readonly<{ tables: readonly Relation[]; functions: readonly Routine[] }>;

export function loadCatalog(): Promise<Catalog> {
  const load = (): Promise<Catalog> =>
    inSession(async (session) => ({
      ...(await requestJson<Pick<Catalog, 'tables'>>('GET', `tables?session=${session}`)),
      ...(await requestJson<Pick<Catalog, 'functions'>>('GET', `functions?session=${session}`)),
    }));
  return load().catch((thrown) => (isSessionLost(thrown) ? load() : Promise.reject(thrown)));
}

export function describeFunction(name: string): Promise<string> {
  return inSession(async (session) => {
    const path = `functions/${encodeURIComponent(name)}?session=${session}`;
    return (await requestJson<{ description: string }>('GET', path)).description;
  });
}

export type Upload = Readonly<{ name: string; file: File }>;
export type UploadedView = Readonly<{ name: string; schema: readonly Column[]; warnings?: readonly string[] }>;

/** Makes a temporary view. `fetch` cannot report the progress of an upload. */
export function uploadView(
  { name, file }: Upload,
  options: Readonly<Record<string, string>>,
  signal: AbortSignal,
  onProgress: (share: number) => void,
): Promise<UploadedView> {
  return inSession(
    (session) =>
      new Promise((resolve, reject) => {
        signal.throwIfAborted();
        const upload = new XMLHttpRequest();
        upload.open('PUT', `v1/views/${encodeURIComponent(name)}?${new URLSearchParams({ ...options, session })}`);
        const headers = { ...authorization(), 'content-type': 'application/octet-stream' };
        for (const [header, value] of Object.entries(headers)) upload.setRequestHeader(header, value);
        upload.upload.onprogress = ({ loaded, total }) => onProgress(loaded / (total || 1));
        upload.onload = () => {
          if (upload.status === 200) resolve(JSON.parse(upload.responseText));
          else reject(failureOf(upload.status, upload.responseText));
        };
        upload.onloadend = () => reject(new Error('the file was not sent'));
        signal.addEventListener('abort', () => upload.abort());
        upload.send(file);
      }),
  );
}
