import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { type Catalog, loadCatalog } from './api/catalog.ts';
import { runQuery } from './api/queries.ts';
import { Tabs } from './controls.tsx';
import { Editor } from './editor/editor.ts';
import { previewOf } from './editor/sql-text.ts';
import { Icon } from './icons.tsx';
import { type Result, Results } from './results/results.tsx';
import { CatalogTree } from './sidebar/catalog-tree.tsx';
import { History, useHistory } from './sidebar/history.tsx';
import { Running, useRunningQueries } from './sidebar/running.tsx';
import { Uploads } from './sidebar/uploads.tsx';
import { TopBar } from './top-bar.tsx';
import { useTask } from './use-task.ts';

const PANELS = ['Catalog', 'History'] as const;
const RUN_KEYS = /Mac|iPhone|iPad/.test(navigator.userAgent) ? '⌘ Enter' : 'Ctrl Enter';

export function Workbench(): VNode {
  const editor = useMemo(() => new Editor(), []);
  const [catalog, setCatalog] = useState<Catalog | undefined>(undefined);
  const [panel, setPanel] = useState<(typeof PANELS)[number]>('Catalog');
  const [sent, setSent] = useState('');
  const history = useHistory();
  const query = useTask<Result>();
  const busy = query.state.status === 'running';
  const running = useRunningQueries(busy);
  const connected = running !== undefined;

  async function refresh(): Promise<void> {
    // The top bar shows a server that is away, and its return brings another refresh.
    const loaded = await loadCatalog().catch(() => undefined);
    if (!loaded) return;
    editor.catalog = loaded;
    setCatalog(loaded);
    if (editor.isNew && loaded.tables.length > 0) editor.replace(previewOf(loaded.tables[0]));
  }

  async function run(): Promise<void> {
    const { sql, underline } = editor.submit();
    if (sql.trim() === '') return;
    setSent(sql);
    const ended = await query.start(async (signal) => ({ ...(await runQuery(sql, signal)), sql }));
    if (ended.status === 'failed') underline(ended.error);
    history.add(sql, ended);
    await refresh();
  }

  /** What was being written is kept in the history, as well as in the editor's undo. */
  function open(sql: string): void {
    if (editor.isEdited) history.keepDraft(editor.text);
    editor.replace(sql);
  }

  function openAndRun(sql: string): void {
    open(sql);
    run();
  }

  editor.onRun = run;
  useEffect(() => {
    if (connected) refresh();
  }, [connected]);

  const own = running?.find(({ protocol, sql }) => protocol === 'rest' && sql && sent.startsWith(sql));
  return (
    <div class="workbench">
      <TopBar connected={connected} />
      <aside class="sidebar">
        <Tabs label="Sidebar" names={PANELS} chosen={panel} onChoose={setPanel} />
        {panel === 'Catalog' ? (
          <CatalogTree
            catalog={catalog}
            onInsert={(text) => editor.insert(text)}
            onRun={openAndRun}
            onRefresh={refresh}
          />
        ) : (
          <History history={history} onOpen={open} />
        )}
        <Running queries={running ?? []} />
        <Uploads catalog={catalog} onUploaded={refresh} onRun={openAndRun} />
      </aside>
      <main>
        <div class="toolbar">
          <button type="button" class="primary" title="Run the selection, or else everything" onClick={run}>
            <Icon name="run" /> Run <kbd>{RUN_KEYS}</kbd>
          </button>
          {busy && (
            <button type="button" onClick={query.cancel}>
              <Icon name="stop" /> Cancel
            </button>
          )}
          <span class="muted hint">Ctrl Space completes names. Select text to run only that.</span>
        </div>
        <div class="editor" ref={editor.mount} />
        <Results state={query.state} running={own} />
      </main>
    </div>
  );
}
