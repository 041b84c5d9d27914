import { evaluateBriefly } from '../codegen/cheap-constants.ts';
import { limitExceeded } from '../errors/conditions/general.ts';
import { SqlError } from '../errors/sql-error.ts';
import type { ScanRequest } from '../executor/table-source.ts';
import { isVolatile } from '../functions/registry.ts';
import { type Expr, literal } from '../plan/expr.ts';
import { columnsRead, transformUp } from '../plan/expr-tree.ts';
import { stringToBytes } from '../runtime/utf8.ts';
import type { Datum } from '../types/datum.ts';
import type { ColumnFacts, Part } from './format.ts';

/** Tests a partition's values, which are the table's fields from `firstField` on, against the scan's conditions. */
export function partitionFilter(request: ScanRequest, firstField: number): (values: readonly Datum[]) => boolean {
  const levels = new Map(request.columnIds.map((id, position) => [id, request.fields[position] - firstField]));
  const conditions = request.conditions.filter((condition) => {
    const ids = [...columnsRead([condition]).keys()];
    return ids.length > 0 && ids.every((id) => (levels.get(id) ?? -1) >= 0) && !isVolatile(condition);
  });
  const tooCostly = new Set<Expr>();
  const passes = (condition: Expr, values: readonly Datum[]): boolean => {
    if (tooCostly.has(condition)) return true;
    const constant = transformUp(condition, (expr) => {
      const level = expr.kind === 'column' ? levels.get(expr.id) : undefined;
      return level === undefined ? expr : literal(values[level], expr.type);
    });
    try {
      return evaluateBriefly(constant) === true;
    } catch (thrown) {
      if (limitExceeded.matches(thrown)) tooCostly.add(condition);
      // The query itself raises the error, if a row gets that far.
      if (thrown instanceof SqlError) return true;
      throw thrown;
    }
  };
  const verdicts = new Map<readonly Datum[], boolean>();
  return (values) => {
    const verdict = verdicts.get(values) ?? conditions.every((condition) => passes(condition, values));
    verdicts.set(values, verdict);
    return verdict;
  };
}

/** Whether a part's statistics leave room for a row that the scan wants. */
export function mayMatch({ facts, rows }: Part, request: ScanRequest): boolean {
  if (!facts) return true;
  const inRange = request.ranges.every((range, position) => {
    const { bounds, nulls } = facts[request.fields[position]] ?? {};
    return !range || (nulls !== rows && !(bounds && (bounds.max < range.min || bounds.min > range.max)));
  });
  const factsOf = (id: number): ColumnFacts | undefined => facts[request.fields[request.columnIds.indexOf(id)]];
  return inRange && request.conditions.every((condition) => mayHold(condition, factsOf));
}

/** Covers what ranges cannot say: NULL tests, and strings compared with constants. */
function mayHold(condition: Expr, factsOf: (id: number) => ColumnFacts | undefined): boolean {
  if (condition.kind !== 'call' || condition.args[0]?.kind !== 'column') return true;
  const { nulls, textBounds } = factsOf(condition.args[0].id) ?? {};
  if (condition.name === 'isnull') return nulls !== 0;
  if (!textBounds || condition.args.length < 2) return true;
  return condition.args.slice(1).some((other) => {
    if (other.kind !== 'literal' || typeof other.value !== 'string') return true;
    const bytes = stringToBytes(other.value);
    const [reachesDown, reachesUp] = [bytes.compare(textBounds[0]) >= 0, bytes.compare(textBounds[1]) <= 0];
    if (condition.name === '=' || condition.name === 'in') return reachesDown && reachesUp;
    if (condition.name === '<' || condition.name === '<=') return reachesDown;
    return condition.name === '>' || condition.name === '>=' ? reachesUp : true;
  });
}
