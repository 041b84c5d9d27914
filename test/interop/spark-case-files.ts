import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../../scripts/python-tools.ts';
import type { Query } from './spark-oracle.ts';

const FOLDER = join(projectRoot, 'test/interop/spark-cases');

/**
 * The queries of each file in spark-cases, each with ANSI mode on and off. A line is a `-- comment`, a query that
 * starts with SELECT or WITH, an expression, or a list: `@name := one ; two`. A line that has `@name` stands for one
 * with each item, in every combination.
 */
export function readCaseFiles(): Map<string, Query[]> {
  return new Map(
    readdirSync(FOLDER).map((file) => {
      const statements = statementsOf(readFileSync(join(FOLDER, file), 'utf8'));
      const queries = ['true', 'false'].flatMap((ansi) => {
        const settings = { 'spark.sql.ansi.enabled': ansi, 'spark.sql.session.timeZone': 'America/Los_Angeles' };
        return statements.map((sql) => ({ sql, settings }));
      });
      return [file, queries];
    }),
  );
}

function statementsOf(text: string): string[] {
  const lists = new Map<string, string[]>();
  const expand = (line: string): string[] => {
    const match = [...line.matchAll(/@\w+/g)].find(([name]) => lists.has(name));
    if (!match) return [line];
    return (lists.get(match[0]) ?? []).flatMap((item) => expand(line.replace(match[0], () => item)));
  };
  return text.split('\n').flatMap((line) => {
    const list = /^(@\w+) := (.*)$/.exec(line);
    if (list) lists.set(list[1], list[2].split(' ; '));
    if (list || line === '' || line.startsWith('--')) return [];
    // Over a table of constants Spark starts no job, which makes it several times as fast.
    return expand(line).map((sql) => (/^(SELECT|WITH) /.test(sql) ? sql : `SELECT ${sql} FROM VALUES (0)`));
  });
}
