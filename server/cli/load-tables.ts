import { existsSync } from 'node:fs';
import { invalidConfiguration } from '../../src/errors/conditions/server.ts';
import type { Engine, LoadedTable } from '../../src/session/contract.ts';
import { ProgressBar } from './progress-bar.ts';
import { printWarnings } from './terminal.ts';

/** `NAME=PATH`, unless the whole is a path that exists, as a partition's folder `year=2024` may be. */
function splitArgument(argument: string): Readonly<{ name?: string; path: string }> {
  const match = existsSync(argument) ? null : /^([^=/\\]+)=(.+)$/s.exec(argument);
  return match ? { name: match[1], path: match[2] } : { path: argument };
}

/** Loads the tables that the command line names, with a progress bar on a terminal. */
export async function loadTables(
  engine: Engine,
  args: readonly string[],
  signal?: AbortSignal,
): Promise<LoadedTable[]> {
  const tables: LoadedTable[] = [];
  for (const { name, path } of args.map(splitArgument)) {
    const bar = new ProgressBar(process.stderr, path);
    const table = await engine.loadTable(path, { name, signal, onProgress: bar.show }).finally(() => bar.erase());
    if (tables.some((earlier) => earlier.name.toLowerCase() === table.name.toLowerCase())) {
      throw invalidConfiguration(`Two tables would be named ${table.name}. Name one of them with NAME=PATH.`);
    }
    printWarnings(table.warnings);
    tables.push(table);
  }
  return tables;
}
