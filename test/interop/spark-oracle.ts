import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cachePath, projectRoot, pythonTools, run } from '../../scripts/python-tools.ts';

export type Query = Readonly<{ sql: string; settings: Readonly<Record<string, string>> }>;

/** The rows as the spark-sql shell prints them, or the error's condition up to its first dot. */
export type Answer = Readonly<{ schema?: string; text?: string; error?: string }>;

/** Asks a real Spark. Its answers are kept in the cache, so only new queries start it. */
export function askSpark(queries: readonly Query[]): Answer[] {
  mkdirSync(cachePath('spark'), { recursive: true });
  const [kept, asked, answered] = ['answers', 'asked', 'answered'].map((name) => cachePath('spark', `${name}.json`));
  const known = new Map<string, Answer>(existsSync(kept) ? JSON.parse(readFileSync(kept, 'utf8')) : []);
  const fresh = queries.filter((query) => !known.has(JSON.stringify(query)));
  if (fresh.length > 0) {
    writeFileSync(asked, JSON.stringify(fresh));
    run(pythonTools(['pyspark']).python, [join(projectRoot, 'test/interop/spark-answers.py'), asked, answered]);
    const answers: Answer[] = JSON.parse(readFileSync(answered, 'utf8'));
    for (const [i, query] of fresh.entries()) known.set(JSON.stringify(query), answers[i]);
    writeFileSync(kept, JSON.stringify([...known]));
  }
  return queries.map((query) => known.get(JSON.stringify(query)) ?? {});
}
