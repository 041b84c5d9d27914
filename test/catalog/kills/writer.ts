// The process that gets killed. It reports what it finds, then writes for ever and reports each commit.
import { writeSync } from 'node:fs';
import { startEngine } from '../../../src/session/engine.ts';
import { openSession } from '../../support/sql.ts';
import { SET_UP, SUMMARY, step } from './workload.ts';

/** The engine is closed this often, so that kills also fall during checkpoints and recovery. */
const STEPS_PER_ENGINE = 4;

function report(message: object): void {
  writeSync(1, `${JSON.stringify(message)}\n`);
}

const dataDir = process.argv[2];
let engine = await startEngine({ dataDir, threads: 1, memoryLimit: 2 ** 28 });
await openSession(engine).run(SET_UP);
const found = (await openSession(engine).rows(SUMMARY))[0].map(Number);
report({ found });

let [steps, , ticks] = found;
for (;;) {
  report({ reopening: false });
  const [main, other] = [openSession(engine), openSession(engine)];
  let stepping = true;
  const runSteps = async (): Promise<void> => {
    for (let i = 0; i < STEPS_PER_ENGINE; i++) {
      await main.run(`BEGIN; ${step(steps + 1).sql}; INSERT INTO steps VALUES (${steps + 1}); COMMIT`);
      report({ steps: ++steps });
    }
    stepping = false;
  };
  const runTicks = async (): Promise<void> => {
    while (stepping) {
      await other.run(`INSERT INTO ticks VALUES (${ticks + 1})`);
      report({ ticks: ++ticks });
    }
  };
  await Promise.all([runSteps(), runTicks()]);
  report({ reopening: true });
  await engine.close();
  engine = await startEngine({ dataDir, threads: 1, memoryLimit: 2 ** 28 });
}
