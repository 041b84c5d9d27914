import type { VNode } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import { shortened } from '../format.ts';
import type { Axis, Choice, Plot, Point } from './chart-data.ts';
import { type Size, useSize } from './use-size.ts';

const MARGIN = { top: 12, right: 36, bottom: 30, left: 60 };
/** The room that a label needs along each axis, in pixels. */
const TICK_ROOM = { x: 110, y: 44 };
const MAX_BAR_WIDTH = 72;

type Scale = (place: number) => number;
type Mark = Readonly<{ left: number; top: number; point: Point }>;
type Layout = Readonly<{ x: Scale; y: Scale; marks: Mark[][]; paths: string[] }>;
type Props = Readonly<{ kind: Choice['kind']; plot: Plot; title: string; describe(point: Point): string[] }>;

function scale({ extent: [low, high] }: Axis, from: number, to: number): Scale {
  return (place) => Math.round(from + ((place - low) / (high - low)) * (to - from));
}

/** Each series is one path, with one mark for each pixel that it touches, so that any number of rows draws quickly. */
function layOut(kind: Choice['kind'], plot: Plot, { width, height }: Size): Layout {
  const x = scale(plot.x, MARGIN.left, width - MARGIN.right);
  const y = scale(plot.y, height - MARGIN.bottom, MARGIN.top);
  const count = plot.series.length;
  const bar = kind === 'Bar' ? Math.max(1, Math.min(MAX_BAR_WIDTH, (0.75 * (x(1) - x(0))) / count)) : 0;
  const marks = plot.series.map(({ points }, i) => {
    const byPixel = new Map<number, Mark>();
    for (const point of points) {
      const [left, top] = [x(point.x) + bar * (i + (1 - count) / 2), y(point.y)];
      byPixel.set(left * height + top, { left, top, point });
    }
    return [...byPixel.values()];
  });
  const segment = ({ left, top }: Mark, i: number): string => {
    if (kind === 'Bar') return `M${left - bar / 2} ${y(0)}V${top}h${bar}V${y(0)}z`;
    return kind === 'Line' && i > 0 ? `L${left} ${top}` : `M${left} ${top}h0`;
  };
  return { x, y, marks, paths: marks.map((series) => series.map(segment).join('')) };
}

export function ChartDrawing({ kind, plot, title, describe }: Props): VNode {
  const frame = useRef<HTMLDivElement | null>(null);
  const size = useSize(frame);
  const { width, height } = size;
  const { x, y, marks, paths } = useMemo(() => layOut(kind, plot, size), [kind, plot, size]);
  const [hovered, setHovered] = useState<Mark | undefined>(undefined);
  const ticks = ({ extent, measure }: Axis, count: number): number[] =>
    measure.ticks(...extent, Math.max(2, Math.floor(count)));

  function hover({ offsetX, offsetY }: PointerEvent): void {
    const distance = ({ left, top }: Mark): number => Math.hypot(left - offsetX, kind === 'Bar' ? 0 : top - offsetY);
    const all = marks.flat();
    setHovered(all.reduce((best, mark) => (distance(mark) < distance(best) ? mark : best), all[0]));
  }
  return (
    <div ref={frame} class="drawing" onPointerMove={hover} onPointerLeave={() => setHovered(undefined)}>
      <svg role="img" aria-label={title} width={width} height={height}>
        {ticks(plot.y, height / TICK_ROOM.y).map((tick) => (
          <g key={tick} class="tick y" transform={`translate(${MARGIN.left} ${y(tick) + 0.5})`}>
            <line x2={width - MARGIN.left - MARGIN.right} />
            <text x={-8}>{plot.y.measure.label(tick)}</text>
          </g>
        ))}
        {ticks(plot.x, width / TICK_ROOM.x).map((tick) => (
          <text key={tick} class="tick x" x={x(tick)} y={height - 10}>
            {plot.x.measure.label(tick)}
          </text>
        ))}
        {paths.map((path, i) => (
          <path key={i} class={`${kind.toLowerCase()} series-${i}`} d={path} />
        ))}
        {hovered && <circle cx={hovered.left} cy={hovered.top} r={4} />}
      </svg>
      {hovered && (
        <div
          class={hovered.left > width / 2 ? 'readout flipped' : 'readout'}
          style={{ left: `${hovered.left}px`, top: `${hovered.top}px` }}
        >
          {describe(hovered.point)
            .map((line) => shortened(line, 60))
            .join('\n')}
        </div>
      )}
    </div>
  );
}
