import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { FinishedQuery } from './queries.ts';

const PREFIX = 'firesteel_';

/** What `/metrics` shows. No label holds text from a client. */
export class Metrics {
  readonly registry = new Registry();
  readonly #queries = new Counter({
    name: `${PREFIX}queries_total`,
    help: 'Statements that have ended, by protocol and by the condition of their error.',
    labelNames: ['protocol', 'outcome'],
    registers: [this.registry],
  });
  readonly #seconds = new Histogram({
    name: `${PREFIX}query_duration_seconds`,
    help: 'From the start of a statement to its last row.',
    buckets: [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10, 60, 300],
    registers: [this.registry],
  });
  readonly #rows = new Counter({
    name: `${PREFIX}rows_total`,
    help: 'Rows that statements have returned or changed.',
    registers: [this.registry],
  });

  record({ protocol, seconds, rows, error }: FinishedQuery): void {
    this.#queries.inc({ protocol, outcome: error?.condition.split('.')[0] ?? 'ok' });
    this.#seconds.observe(seconds);
    this.#rows.inc(rows);
  }

  gauge(name: string, help: string, read: () => number): void {
    const gauge: Gauge = new Gauge({
      name: PREFIX + name,
      help,
      registers: [this.registry],
      collect: () => gauge.set(read()),
    });
  }
}
