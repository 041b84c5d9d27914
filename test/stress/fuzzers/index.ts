import { SqlError } from '../../../src/errors/sql-error.ts';
import { plans, sql } from './queries.ts';
import { Random } from './random.ts';
import { csv, patterns } from './text.ts';
import { wire } from './wire.ts';

export const FUZZERS = { sql, plans, wire, csv, patterns };

/** Tries the inputs with the seeds from `first` on. A fault is anything thrown but an error meant for the user. */
export async function fuzz(name, first, count, onInput = () => {}) {
  const fuzzer = await FUZZERS[name]();
  const faults = [];
  let refused = 0;
  for (let seed = first; seed < first + count; seed++) {
    onInput(seed);
    const random = new Random(seed);
    const input = fuzzer.make(random);
    try {
      await fuzzer.run(input, random);
    } catch (error) {
      if (error instanceof SqlError && !['INTERNAL_ERROR', 'WORKER_LOST'].includes(error.condition)) refused++;
      else faults.push({ seed, input, stack: error.cause?.stack ?? error.cause ?? error.stack });
    }
  }
  await fuzzer.close?.();
  return { refused, faults };
}
