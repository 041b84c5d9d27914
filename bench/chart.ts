import type { Entrant, QueryResult } from './measure.ts';

const COLORS = ['#d9480f', '#1971c2', '#2f9e44', '#6741d9', '#f08c00', '#0c8599', '#c2255c', '#495057'];
const [LEFT, TOP, WIDTH, ROW] = [120, 70, 600, 18];

/** An SVG dot plot of the warm medians, with a row for each query, on a logarithmic scale. */
export function chart(title: string, queries: readonly QueryResult[], entrants: readonly Entrant[]): string {
  const times = queries.flatMap(({ timings }) => timings.map(({ warm }) => warm)).filter((ms) => ms > 0);
  const lowest = Math.floor(Math.log10(Math.min(...times)));
  const decades = Math.max(Math.ceil(Math.log10(Math.max(...times))) - lowest, 1);
  const x = (ms: number): number => Math.round(LEFT + ((Math.log10(ms) - lowest) / decades) * WIDTH);
  const bottom = TOP + queries.length * ROW;

  const legend = entrants.flatMap(({ label }, i) => [dot(LEFT + i * 150, 42, i), text(LEFT + i * 150 + 10, 46, label)]);
  const grid = Array.from({ length: decades + 1 }, (_, i) => 10 ** (lowest + i)).flatMap((ms) => [
    `<path d="M${x(ms)} ${TOP - 10}V${bottom}" stroke="#ced4da"/>`,
    text(x(ms), bottom + 16, `${ms} ms`, 'middle'),
  ]);
  const rows = queries.flatMap(({ query, timings }, row) => {
    const y = TOP + row * ROW;
    return [
      `<path d="M${LEFT} ${y}h${WIDTH}" stroke="#f1f3f5"/>`,
      text(LEFT - 12, y + 4, query, 'end'),
      ...timings.flatMap(({ warm }, i) => (warm > 0 ? [dot(x(warm), y, i)] : [])),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${LEFT + WIDTH + 50}" height="${bottom + 30}" font-family="sans-serif" font-size="12">`,
    `<title>${title}</title>`,
    '<rect width="100%" height="100%" fill="white"/>',
    text(LEFT, 20, `${title}: warm median, less is better`),
    ...legend,
    ...grid,
    ...rows,
    '</svg>\n',
  ].join('\n');
}

function dot(x: number, y: number, entrant: number): string {
  return `<circle cx="${x}" cy="${y}" r="4" fill="${COLORS[entrant % COLORS.length]}"/>`;
}

function text(x: number, y: number, content: string, anchor = 'start'): string {
  return `<text x="${x}" y="${y}" text-anchor="${anchor}">${content}</text>`;
}
