// Runs the built tests. With `--interop`, those that install other systems; any other argument picks files by path.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';

const { values, positionals: parts } = parseArgs({ allowPositionals: true, options: { interop: { type: 'boolean' } } });

const files = readdirSync('test', { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.test.ts') && file.startsWith('interop') === Boolean(values.interop))
  .filter((file) => parts.length === 0 || parts.some((part) => file.includes(part)))
  .map((file) => join('dist', 'test', file.replace(/ts$/, 'js')));

if (files.length === 0) throw new Error(`No test file has ${parts.join(' or ')} in its path.`);
const concurrency = `--test-concurrency=${values.interop ? 1 : 2}`;
const { status } = spawnSync(process.execPath, ['--test', '--test-reporter=spec', concurrency, ...files], {
  stdio: 'inherit',
});
process.exitCode = status ?? 1;
