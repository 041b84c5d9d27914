// A query on the system catalogs has PostgreSQL's meanings in either dialect. Its strings are read as the session
// reads them, since clients quote by what the session reports.
import type { Cursor } from '../cursor.ts';
import { isName } from '../names.ts';

export const SYSTEM_SCHEMAS: ReadonlySet<string> = new Set(['pg_catalog', 'information_schema']);

const BEFORE_TABLE = new Set(['FROM', 'JOIN', 'TABLE', ',', '(']);

/** The first word of each name in `pg_catalog`. A user's table may well be called `pg_exports`. */
const SYSTEM_RELATION =
  /^pg_(aggregate|am|amop|amproc|attrdef|attribute|auth|authid|available|cast|class|collation|constraint|conversion|cursors|database|db|default|depend|description|enum|event|extension|foreign|group|index|indexes|inherits|language|largeobject|locks|matviews|namespace|opclass|operator|opfamily|partitioned|policies|policy|prepared|proc|publication|range|replication|rewrite|roles|rules|seclabel|sequences?|settings|shadow|shdepend|shdescription|stat|statio|statistic|stats|subscription|tables|tablespace|timezone|trigger|ts|type|user|views)(_|$)/;

/** Whether the query that starts at the cursor reads a system relation. */
export function readsSystemCatalog(cursor: Cursor): boolean {
  let [inFrom, depth] = [false, 0];
  for (let ahead = 0; depth >= 0 && cursor.peek(ahead).kind !== 'end' && cursor.peek(ahead).key !== ';'; ahead++) {
    const token = cursor.peek(ahead);
    const before = cursor.peek(ahead - 1).key;
    depth += Number(token.key === '(') - Number(token.key === ')');
    if (token.key === 'FROM' || token.key === 'TABLE') inFrom = true;
    if (!inFrom || !isName(token) || !BEFORE_TABLE.has(before)) continue;
    const name = token.value.toLowerCase();
    const isQualified = cursor.peek(ahead + 1).key === '.';
    if (SYSTEM_SCHEMAS.has(name) && isQualified && (cursor.peek(ahead + 3).key !== '(' || before === 'FROM'))
      return true;
    if (SYSTEM_RELATION.test(name) && cursor.peek(ahead + 1).key !== '(') return true;
  }
  return false;
}
