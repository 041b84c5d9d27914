import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { type Items, step, summaryOf } from './workload.ts';

const WRITER = fileURLToPath(new URL('writer.js', import.meta.url));

/** `reopening` holds while the writer is in a checkpoint or in recovery. */
type Progress = { steps: number; ticks: number; reopening?: boolean };
type Round = Readonly<{ found: number[]; acknowledged: Progress }>;

/** The kill comes `delay` ms after the writer's report number `reports`, not counting those of ticks. */
async function runUntilKilled(dataDir: string, reports: number, delay: number): Promise<Round> {
  const child = spawn(process.execPath, [WRITER, dataDir], { stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  const acknowledged = { steps: 0, ticks: 0 };
  let found: number[] = [];
  let seen = 0;
  for await (const line of createInterface(child.stdout)) {
    const message = JSON.parse(line);
    if (message.found) found = message.found;
    Object.assign(acknowledged, message.found ? { steps: found[0], ticks: found[2] } : message);
    if (!message.ticks && seen++ === reports) setTimeout(() => child.kill('SIGKILL'), delay);
  }
  assert.equal((await exited)[1], 'SIGKILL', 'the writer ended by itself');
  return { found, acknowledged };
}

/** Kills a writer again and again. After each kill, the tables must be exactly as some whole commit left them. */
export async function killWriters(kills: number, seed: number): Promise<Progress & { killsWhileReopening: number }> {
  const dataDir = mkdtempSync(join(tmpdir(), 'firesteel-kills-'));
  const moments = fc.sample(fc.noBias(fc.tuple(fc.nat(6), fc.nat(40))), { seed, numRuns: kills + 1 });
  const items: Items = new Map();
  let [modeled, killsWhileReopening] = [0, 0];
  let promised: Progress = { steps: 0, ticks: 0 };
  try {
    for (const [reports, delay] of moments) {
      const { found, acknowledged } = await runUntilKilled(dataDir, reports, delay);
      const [steps, , ticks] = found;
      // The commit that was under way may have reached the disk without being acknowledged.
      assert.ok(
        [0, 1].includes(steps - promised.steps),
        `${steps} steps are stored, ${promised.steps} were acknowledged`,
      );
      assert.ok(
        [0, 1].includes(ticks - promised.ticks),
        `${ticks} ticks are stored, ${promised.ticks} were acknowledged`,
      );
      while (modeled < steps) step(++modeled).apply(items);
      assert.deepEqual(found, summaryOf(items, steps, ticks));
      if (promised.reopening) killsWhileReopening++;
      promised = acknowledged;
    }
    return { ...promised, killsWhileReopening };
  } finally {
    rmSync(dataDir, { recursive: true, force: true });
  }
}
