import { parseArgs } from 'node:util';
import { serialize } from 'pg-protocol';
import { openWire } from '../support/wire.ts';

/** The flags, each a positive number with a default, and the `names` among them. */
export function commandLine(defaults) {
  const options = Object.fromEntries(Object.keys(defaults).map((name) => [name, { type: 'string' }]));
  const { values, positionals: names } = parseArgs({ options, allowPositionals: true });
  const given = Object.entries(values).map(([name, text]) => {
    if (!(Number(text) > 0)) throw new Error(`--${name} takes a positive number.`);
    return [name, Number(text)];
  });
  return { ...defaults, ...Object.fromEntries(given), names };
}

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(share * values.length))];
}

/** The server's metrics that have no labels, by their names without the prefix. */
export async function metricsOf(server) {
  const { body } = await server.request('GET', '/metrics');
  return Object.fromEntries(
    [...body.matchAll(/^firesteel_(\w+) (\S+)$/gm)].map(([, name, value]) => [name, Number(value)]),
  );
}

/** Sends PostgreSQL's cancel request for what a node-postgres client is running, and waits until it is taken. */
export async function cancel(server, { processID, secretKey }) {
  const wire = await openWire(server.pgPort, null);
  wire.send(serialize.cancel(processID, secretKey));
  await wire.until();
}

export function verdict(passed, text) {
  console.log(`${passed ? 'ok    ' : 'FAILED'} ${text}`);
  if (!passed) process.exitCode = 1;
}
