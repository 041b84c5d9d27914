// Runs statements in a process of their own: node in-child.js ROOT RENAMES STATEMENT...
// Unless RENAMES is 0, the process is killed just before that many renames are done.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { startEngine } from '../../src/session/engine.ts';

const [root, renames, ...statements] = process.argv.slice(2);
const { renameSync } = fs;
let left = Number(renames);
fs.renameSync = (from, to) => {
  if (--left === 0) process.kill(process.pid, 'SIGKILL');
  renameSync(from, to);
};
syncBuiltinESMExports();

const engine = await startEngine({ roots: [root], threads: 1 });
const session = engine.openSession();
for (const statement of statements) for await (const _ of (await session.sql(statement)).chunks);
await engine.close();
