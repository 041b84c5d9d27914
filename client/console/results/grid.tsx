// biome-ignore-all lint/a11y: a virtual grid cannot be a <table>; it takes the focus itself and names its active cell.
import type { VNode } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import type { Rows } from '../api/read-rows.ts';
import { cellText, shortened } from '../format.ts';
import { Distribution } from './distribution.tsx';
import { isNumeric } from './measures.ts';
import { useSize } from './use-size.ts';

// In pixels. The heights are also in results.css.
const ROW_HEIGHT = 28;
const HEADER_HEIGHT = 84;
const GUTTER_WIDTH = 64;
const CHARACTER_WIDTH = 7.8;
const [MIN_WIDTH, MAX_WIDTH] = [166, 400];

const SPARE_ROWS = 6;
const SAMPLED_ROWS = 200;
const MAX_CELL_LENGTH = 200;
const MAX_DETAIL_LENGTH = 100_000;

type Cell = readonly [row: number, column: number];

/** Where each column starts, and where the last ends. */
function columnEdges({ schema, rows }: Rows): number[] {
  const sample = rows.slice(0, SAMPLED_ROWS);
  const edges = [GUTTER_WIDTH];
  schema.forEach(({ name, type }, i) => {
    const longest = Math.max(name.length + type.length, ...sample.map((row) => cellText(row[i]).length));
    edges.push(edges[i] + Math.min(MAX_WIDTH, Math.max(MIN_WIDTH, Math.ceil(longest * CHARACTER_WIDTH) + 26)));
  });
  return edges;
}

/** JSON drops the point of a whole FLOAT or DOUBLE, which Spark shows. */
function textOf(value: unknown, type: string): string {
  return (type === 'double' || type === 'float') && Number.isSafeInteger(value) ? `${value}.0` : cellText(value);
}

function range(from: number, to: number): number[] {
  return Array.from({ length: to - from }, (_, i) => from + i);
}

function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(value, high));
}

function moved({ key, ctrlKey, metaKey }: KeyboardEvent, [row, column]: Cell, page: number): Cell | undefined {
  const far = ctrlKey || metaKey;
  return new Map<string, Cell>([
    ['ArrowUp', [row - 1, column]],
    ['ArrowDown', [row + 1, column]],
    ['ArrowLeft', [row, column - 1]],
    ['ArrowRight', [row, column + 1]],
    ['PageUp', [row - page, column]],
    ['PageDown', [row + page, column]],
    ['Home', [far ? 0 : row, 0]],
    ['End', [far ? Infinity : row, Infinity]],
  ]).get(key);
}

/** Draws only the rows and columns in view. */
export function Grid({ result }: Readonly<{ result: Rows }>): VNode {
  const { schema, rows } = result;
  const viewport = useRef<HTMLDivElement | null>(null);
  const { width, height } = useSize(viewport);
  const [[top, left], setScroll] = useState([0, 0]);
  const [active, setActive] = useState<Cell | undefined>(undefined);
  const edges = useMemo(() => columnEdges(result), [result]);

  const page = Math.max(1, Math.floor((height - HEADER_HEIGHT) / ROW_HEIGHT));
  const first = Math.floor(top / ROW_HEIGHT);
  const shownRows = range(Math.max(0, first - SPARE_ROWS), Math.min(rows.length, first + page + SPARE_ROWS));
  const shownColumns = range(0, schema.length).filter((i) => edges[i + 1] > left && edges[i] < left + width);
  const boxOf = (i: number): Record<string, string> => ({
    left: `${edges[i]}px`,
    width: `${edges[i + 1] - edges[i]}px`,
  });

  function onKeyDown(event: KeyboardEvent): void {
    const target = moved(event, active ?? [first - 1, 0], page);
    if (!target || rows.length === 0) return;
    event.preventDefault();
    const [row, column] = [clamp(target[0], 0, rows.length - 1), clamp(target[1], 0, schema.length - 1)];
    setActive([row, column]);
    const { scrollLeft, scrollTop } = viewport.current as HTMLElement;
    viewport.current?.scrollTo(
      clamp(scrollLeft, edges[column + 1] - width, edges[column] - GUTTER_WIDTH),
      clamp(scrollTop, (row + 1 - page) * ROW_HEIGHT, row * ROW_HEIGHT),
    );
  }

  const activeText = active && textOf(rows[active[0]][active[1]], schema[active[1]].type);
  function onCopy(event: ClipboardEvent): void {
    if (activeText === undefined || getSelection()?.isCollapsed === false) return;
    event.preventDefault();
    event.clipboardData?.setData('text/plain', activeText);
  }

  function cell(row: number, column: number): VNode {
    const value = rows[row][column];
    const isActive = active?.[0] === row && active[1] === column;
    return (
      <div
        key={column}
        role="gridcell"
        id={isActive ? 'active-cell' : undefined}
        aria-colindex={column + 1}
        class={`${isNumeric(schema[column].type) ? 'number' : ''} ${value === null ? 'null' : ''}`}
        style={boxOf(column)}
        onClick={() => setActive([row, column])}
      >
        {shortened(textOf(value, schema[column].type), MAX_CELL_LENGTH)}
      </div>
    );
  }

  return (
    <>
      <div
        ref={viewport}
        class="grid"
        role="grid"
        tabIndex={0}
        aria-label="Rows"
        aria-rowcount={rows.length + 1}
        aria-colcount={schema.length}
        aria-activedescendant={active && 'active-cell'}
        onScroll={({ currentTarget }) => setScroll([currentTarget.scrollTop, currentTarget.scrollLeft])}
        onKeyDown={onKeyDown}
        onCopy={onCopy}
      >
        <div
          class="sheet"
          style={{ width: `${edges.at(-1)}px`, height: `${HEADER_HEIGHT + rows.length * ROW_HEIGHT}px` }}
        >
          <div role="row" class="head" aria-rowindex={1}>
            <div class="gutter" />
            {shownColumns.map((i) => (
              <div key={i} role="columnheader" aria-colindex={i + 1} style={boxOf(i)}>
                <div class="column" title={`${schema[i].name}: ${schema[i].type}`}>
                  <span class="name">{schema[i].name}</span> <span class="type">{schema[i].type}</span>
                </div>
                <Distribution result={result} position={i} />
              </div>
            ))}
          </div>
          {shownRows.map((row) => (
            <div key={row} role="row" aria-rowindex={row + 2} style={{ top: `${HEADER_HEIGHT + row * ROW_HEIGHT}px` }}>
              <div class="gutter">{row + 1}</div>
              {shownColumns.map((column) => cell(row, column))}
            </div>
          ))}
        </div>
      </div>
      {active && (
        <footer class="cell-detail">
          <span class="muted">{schema[active[1]].name}</span>
          <pre>{shortened(activeText ?? '', MAX_DETAIL_LENGTH)}</pre>
        </footer>
      )}
    </>
  );
}
