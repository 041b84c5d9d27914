// `{name}` in the text of `spark.sql`. What it stands for is bound, and never becomes text, but for a column's name.
import type { CommonTable } from '../../src/plan/unresolved/relation.ts';
import { isPlainObject } from '../arguments.ts';
import { Column } from '../column.ts';
import { illegalArgument } from '../errors.ts';
import type { Operand } from '../expressions.ts';
import { quoteName } from '../names.ts';
import type { SparkSession } from '../session.ts';
import { DataFrame } from './data-frame.ts';

export type SqlValues = readonly Operand[] | Readonly<Record<string, Operand>>;

/** An array for `?`, or an object for `:name`. `{name}` may also stand for a DataFrame or a column. */
export type SqlArguments = readonly Operand[] | Readonly<Record<string, Operand | DataFrame>>;

export const QUOTED_OR_COMMENT = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`[^`]*`|--[^\n]*|\/\*.*?\*\//gs;

/** The first group is a body in dollar quotes, which has braces of its own. */
const PLACEHOLDER = new RegExp(String.raw`${QUOTED_OR_COMMENT.source}|(\$\w*\$).*?\1|\{(\w+)\}`, 'gs');

type Filled = Readonly<{ text: string; args: SqlValues | undefined; tables: readonly CommonTable[] }>;

export function withPlaceholdersFilled(
  written: string,
  given: SqlArguments | undefined,
  session: SparkSession,
): Filled {
  if (!isPlainObject(given)) return { text: written, args: given, tables: [] };
  const tables: CommonTable[] = [];
  const args = new Map<string, Operand>();
  for (const [name, value] of Object.entries(given)) {
    if (!(value instanceof DataFrame)) args.set(name, value);
    else if (value.sparkSession === session) tables.push({ name: `{${name}}`, query: value.plan });
    else throw illegalArgument(`${name} is a DataFrame of another session.`, 'SESSION_NOT_SAME');
  }
  const text = written.replace(PLACEHOLDER, (match, _, name?: string) => {
    if (name === undefined || !Object.hasOwn(given, name)) return match;
    const value = given[name];
    if (value instanceof DataFrame) return quoteName([match]);
    if (!(value instanceof Column && value.expression.kind === 'attribute')) return ` :${name} `;
    args.delete(name);
    const { planId, name: path } = value.expression;
    const owner = tables.find(({ query }) => query.planId === planId);
    return quoteName(owner ? [owner.name, ...path] : path);
  });
  return { text, args: Object.fromEntries(args), tables };
}
