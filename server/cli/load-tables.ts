import { existsSync } from 'node:fs';
import { invalidConfiguration } from '../../src/errors/conditions/server.ts';
import type { Engine, LoadedTable } from '../../src/session/contract.ts';
import { printable, printWarnings } from './terminal.ts';

const BAR_WIDTH = 24;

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
    const onProgress = (fraction: number): void => {
      const bar = '#'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '.');
      showStatus(`Loading [${bar}] ${Math.floor(fraction * 100)}% ${printable(path)}`);
    };
    onProgress(0);
    const table = await engine.loadTable(path, { name, signal, onProgress }).finally(() => showStatus(''));
    if (tables.some((earlier) => earlier.name.toLowerCase() === table.name.toLowerCase())) {
      throw invalidConfiguration(`Two tables would be named ${table.name}. Name one of them with NAME=PATH.`);
    }
    printWarnings(table.warnings);
    tables.push(table);
  }
  return tables;
}

function showStatus(line: string): void {
  const { stderr } = process;
  if (stderr.isTTY) stderr.write(`\r\x1b[K${line.slice(0, (stderr.columns || 80) - 1)}`);
}
