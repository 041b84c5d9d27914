import type { Entrant, QueryResult, SuiteResult, Timing } from './measure.ts';

const NAME_WIDTH = 16;
const CELL_WIDTH = 24;

function line(name: string, cells: readonly string[]): string {
  return name.padEnd(NAME_WIDTH) + cells.map((cell) => cell.padStart(CELL_WIDTH)).join('');
}

function figure(value: number, digits = value < 100 ? 1 : 0): string {
  return Number.isNaN(value) ? '-' : value.toFixed(digits);
}

function pair({ warm, first }: Timing, digits?: number): string {
  return `${figure(warm, digits)} ${`(${figure(first, digits)})`.padStart(8)}`;
}

export function heading(title: string, entrants: readonly Entrant[]): string {
  const labels = entrants.map(({ label }) => label);
  return `\n${title}: warm median (first run), in ms\n${line('', labels)}`;
}

export function queryLines({ query, timings }: QueryResult, entrants: readonly Entrant[]): string {
  const cells = timings.map((timing) => (timing.fault ? 'FAILED' : pair(timing)));
  const faults = timings.flatMap(({ fault }, i) => (fault ? [`  ${entrants[i].label}: ${fault}`] : []));
  return [line(query, cells), ...faults].join('\n');
}

/** The means, and how the first entrant compares with each other one on the queries that both got right. */
export function summaryLines({ queries, peakMegabytes }: SuiteResult, entrants: readonly Entrant[]): string {
  const timingsOf = (entrant: number): Timing[] => queries.map(({ timings }) => timings[entrant]);
  const ratios = entrants.map((_, i) =>
    queries.map(({ query, timings }) => ({
      query,
      warm: timings[0].warm / timings[i].warm,
      first: timings[0].first / timings[i].first,
    })),
  );
  const worst = (entrant: number): string => {
    const [highest] = ratios[entrant].filter(({ warm }) => warm > 0).sort((a, b) => b.warm - a.warm);
    return highest ? `${figure(highest.warm, 2)} on ${highest.query}` : '-';
  };
  const cells = (cell: (entrant: number) => string): string[] => entrants.map((_, i) => cell(i));
  return [
    line(
      'right answers',
      cells((i) => `${timingsOf(i).filter(({ fault }) => !fault).length} of ${queries.length}`),
    ),
    line(
      'geometric mean',
      cells((i) => pair(meanTiming(timingsOf(i)))),
    ),
    line(
      'first ÷ this',
      cells((i) => (i === 0 ? '' : pair(meanTiming(ratios[i]), 2))),
    ),
    line(
      'highest ratio',
      cells((i) => (i === 0 ? '' : worst(i))),
    ),
    line(
      'peak memory, MB',
      cells((i) => figure(peakMegabytes[i], 0)),
    ),
  ].join('\n');
}

function meanTiming(timings: readonly Timing[]): Timing {
  return {
    warm: geometricMean(timings.map(({ warm }) => warm)),
    first: geometricMean(timings.map(({ first }) => first)),
  };
}

function geometricMean(values: readonly number[]): number {
  const logs = values.filter((value) => value > 0).map(Math.log);
  return Math.exp(logs.reduce((sum, log) => sum + log, 0) / logs.length);
}
