import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { type Catalog, type Upload, type UploadedView, uploadView } from '../api/catalog.ts';
import { Failure, Warnings } from '../controls.tsx';
import { previewOf } from '../editor/sql-text.ts';
import { counted } from '../format.ts';
import { Icon, IconButton } from '../icons.tsx';
import { useTask } from '../use-task.ts';

type Actions = Readonly<{ onUploaded(): void; onRun(sql: string): void }>;

/** Takes files that are dropped anywhere on the page, or chosen with its button. */
export function Uploads({ catalog, ...actions }: Actions & Readonly<{ catalog: Catalog | undefined }>): VNode {
  const [uploads, setUploads] = useState<readonly Upload[]>([]);
  const picker = useRef<HTMLInputElement | null>(null);

  function add(files: FileList | null): void {
    const taken = new Set([...(catalog?.tables ?? []), ...uploads].map(({ name }) => name.toLowerCase()));
    setUploads([...uploads, ...Array.from(files ?? [], (file) => ({ file, name: takeName(file.name, taken) }))]);
    if (picker.current) picker.current.value = '';
  }
  const dragging = useDrop(add);

  return (
    <div class="add-file">
      <button type="button" onClick={() => picker.current?.click()}>
        <Icon name="upload" /> Add a file
      </button>
      <span class="muted">or drop CSV, JSON, Parquet or Arrow</span>
      <input ref={picker} type="file" multiple hidden onChange={(event) => add(event.currentTarget.files)} />
      {dragging && <div class="drop-target">Drop to make a view</div>}
      <div class="uploads">
        {uploads.map((upload) => (
          <UploadCard
            key={upload.name}
            upload={upload}
            onClose={() => setUploads(uploads.filter((other) => other !== upload))}
            {...actions}
          />
        ))}
      </div>
    </div>
  );
}

/** An identifier from the file's name that replaces and hides no other table. */
function takeName(fileName: string, taken: Set<string>): string {
  const stem = fileName.toLowerCase().replace(/(\.\w+)?(\.gz)?$/, '');
  const base = stem.replace(/[^\p{L}\p{N}_]/gu, '_') || 'upload';
  let name = base;
  for (let copy = 2; taken.has(name); copy++) name = `${base}_${copy}`;
  taken.add(name);
  return name;
}

/** Whether files are being dragged over the page. The events are captured, or the editor would paste the file. */
function useDrop(onFiles: (files: FileList) => void): boolean {
  const [dragging, setDragging] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    function onDrag(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      setDragging(event.type === 'dragover' || (event.type === 'dragleave' && event.relatedTarget !== null));
      if (event.type === 'drop') onFiles(event.dataTransfer.files);
    }
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      addEventListener(type, onDrag, { capture: true, signal: listening.signal });
    }
    return () => listening.abort();
  }, [onFiles]);
  return dragging;
}

/** Takes `name=value` pairs with spaces between them. A value may have spaces too, as a timestamp's format does. */
function parseOptions(text: string): Record<string, string> {
  const pairs = text.trim().matchAll(/(\w+)=(.*?)(?=\s+\w+=|$)/g);
  return Object.fromEntries(Array.from(pairs, ([, name, value]) => [name, value]));
}

function UploadCard(props: Actions & Readonly<{ upload: Upload; onClose(): void }>): VNode {
  const { upload, onUploaded, onRun, onClose } = props;
  const { file, name } = upload;
  const [sent, setSent] = useState(0);
  const { state, start } = useTask<UploadedView>();
  const [options, setOptions] = useState('');

  function send(event?: Event): void {
    event?.preventDefault();
    setSent(0);
    start((signal) => uploadView(upload, parseOptions(options), signal, setSent)).then(onUploaded);
  }
  useEffect(send, []);

  function query(): void {
    onRun(previewOf({ name, database: null }));
    onClose();
  }
  return (
    <section class="upload-card" aria-label={`Upload of ${file.name}`}>
      <header>
        <strong>{file.name}</strong>
        <IconButton icon="close" label={state.status === 'running' ? 'Cancel the upload' : 'Close'} onClick={onClose} />
      </header>
      {state.status === 'running' && (
        <>
          <progress value={sent} />
          <p class="muted">{sent < 1 ? `Uploading: ${Math.floor(sent * 100)}%` : 'Working out the columns…'}</p>
        </>
      )}
      {state.status === 'failed' && <Failure error={state.error} />}
      {state.status === 'done' && (
        <>
          <p>
            The temporary view <code>{name}</code> has {counted(state.value.schema.length, 'column')}.
          </p>
          <ul class="inferred">
            {state.value.schema.map((column) => (
              <li key={column.name} class="column">
                <span class="name">{column.name}</span> <span class="type">{column.type}</span>
              </li>
            ))}
          </ul>
          <Warnings warnings={state.value.warnings} />
        </>
      )}
      {state.status !== 'running' && (
        <form onSubmit={send}>
          <input
            aria-label="Reader options"
            placeholder="Options, such as dateOrder=DMY"
            value={options}
            onInput={(event) => setOptions(event.currentTarget.value)}
          />
          <button type="submit">Read again</button>
        </form>
      )}
      {state.status === 'done' && (
        <button type="button" class="primary" onClick={query}>
          Query it
        </button>
      )}
    </section>
  );
}
