import type { VNode } from 'preact';
import { exportQuery } from '../api/queries.ts';
import { lastStatement } from '../editor/sql-text.ts';
import { Icon } from '../icons.tsx';
import { useTask } from '../use-task.ts';

const FORMATS = [
  { label: 'CSV', extension: 'csv', mediaType: 'text/csv' },
  { label: 'JSON', extension: 'ndjson', mediaType: 'application/x-ndjson' },
  { label: 'Arrow', extension: 'arrows', mediaType: 'application/vnd.apache.arrow.stream' },
];

/** The server writes the file, so it has every row, however many the grid holds. */
export function Downloads({ sql }: Readonly<{ sql: string }>): VNode {
  const { state, start, cancel } = useTask<Blob>();

  async function download({ extension, mediaType }: (typeof FORMATS)[number]): Promise<void> {
    const ended = await start((signal) => exportQuery(lastStatement(sql), mediaType, signal));
    if (ended.status !== 'done') return;
    const href = URL.createObjectURL(ended.value);
    Object.assign(document.createElement('a'), { href, download: `result.${extension}` }).click();
    URL.revokeObjectURL(href);
  }
  return (
    <div class="downloads">
      {state.status === 'failed' && (
        <span class="failed" role="alert" title={state.error.message}>
          {state.error.message}
        </span>
      )}
      <Icon name="download" />
      {state.status === 'running' ? (
        <button type="button" class="quiet" onClick={cancel}>
          Stop the download
        </button>
      ) : (
        FORMATS.map((format) => (
          <button
            key={format.label}
            type="button"
            class="quiet"
            aria-label={`Download as ${format.label}`}
            title="Runs the query again, and saves all of its rows"
            onClick={() => download(format)}
          >
            {format.label}
          </button>
        ))
      )}
    </div>
  );
}
