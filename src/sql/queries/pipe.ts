import { unsupportedFeature } from '../../errors/conditions/general.ts';
import {
  invalidSyntax,
  multiplePipeClauses,
  notAllowedInFrom,
  windowInPipeWhere,
} from '../../errors/conditions/syntax.ts';
import type { Expression } from '../../plan/unresolved/expression.ts';
import type { Relation } from '../../plan/unresolved/relation.ts';
import type { Cursor } from '../cursor.ts';
import { expression, namedExpression } from '../expressions/operators.ts';
import { columnReference, identifier, newName } from '../names.ts';
import { aliased, atJoin, join } from './from.ts';
import { optionalGroupingSets } from './grouping.ts';
import { atReshaping, reshaping } from './pivot.ts';
import { atSetOperator, limits, ordering, queryPrimary, setOperation } from './query.ts';
import { sampled } from './sample.ts';
import { finishSelect, selectList } from './select.ts';

/** What follows `|>`. */
export function pipeOperator(cursor: Cursor, source: Relation): Relation {
  const position = cursor.position;
  const input: Relation = { kind: 'pipeBoundary', input: source };
  if (atSetOperator(cursor)) return setOperation(cursor, source, queryPrimary);
  if (atJoin(cursor)) return join(cursor, input);
  if (atReshaping(cursor)) return reshape(cursor, input);
  if (cursor.at('TABLESAMPLE', '(')) return sampled(cursor, input);
  if (cursor.at('SELECT')) return select(cursor, input);
  if (cursor.take('AS')) return { kind: 'subqueryAlias', input: source, alias: newName(cursor), position };
  if (cursor.take('AGGREGATE')) return aggregate(cursor, input, position);
  if (cursor.take('SET')) return set(cursor, input);
  if (cursor.take('DROP'))
    return { kind: 'drop', input, columns: cursor.list(columnReference), mustExist: true, position };
  if (cursor.take('EXTEND')) {
    const expressions = [{ kind: 'star' } as Expression].concat(cursor.list(namedExpression));
    return { kind: 'project', input, expressions, pipe: 'EXTEND', position };
  }
  if (cursor.take('WHERE')) {
    const condition = expression(cursor);
    if (cursor.at('WINDOW')) throw windowInPipeWhere.variant('WINDOW_CLAUSE').at(cursor.position);
    return { kind: 'filter', input, condition, position };
  }
  return organize(cursor, input);
}

function select(cursor: Cursor, input: Relation): Relation {
  const firstWindow = cursor.windowReferences.length;
  const list = selectList(cursor);
  const { expressions, position } = list;
  return finishSelect(cursor, list, { kind: 'project', input, expressions, pipe: 'SELECT', position }, firstWindow);
}

/** Each assignment sees those before it. */
function set(cursor: Cursor, source: Relation): Relation {
  let input = source;
  cursor.list(() => {
    const position = cursor.position;
    const name = identifier(cursor);
    if (cursor.at('.')) throw invalidSyntax('|> SET takes the name of a column, without a qualifier').at(position);
    cursor.expect('=');
    input = { kind: 'withColumns', input, columns: [{ name, value: expression(cursor) }], mustExist: true, position };
  });
  return input;
}

function reshape(cursor: Cursor, input: Relation): Relation {
  const first = cursor.key;
  const reshaped = aliased(cursor, reshaping(cursor, input));
  if (!atReshaping(cursor) || cursor.key === first) return reshaped;
  const position = cursor.position;
  reshaping(cursor, input);
  if (atReshaping(cursor)) throw cursor.unexpected();
  throw notAllowedInFrom.variant('UNPIVOT_WITH_PIVOT', 'PIVOT', 'UNPIVOT').at(position);
}

function aggregate(cursor: Cursor, input: Relation, position: number): Relation {
  const expressions = cursor.at('GROUP', 'BY') ? [] : cursor.list(namedExpression);
  const key = (): Expression => {
    const start = cursor.position;
    if (!optionalGroupingSets(cursor) && !cursor.at('ALL')) return namedExpression(cursor);
    const feature = 'In |> AGGREGATE, grouping by ALL or by sets';
    throw unsupportedFeature.variant('PIPE_OPERATOR_AGGREGATE_UNSUPPORTED_CASE', feature).at(start);
  };
  const groupBy = cursor.take('GROUP', 'BY') ? cursor.list(key) : [];
  return { kind: 'aggregate', input, groupBy, expressions, keysFirst: true, pipe: true, position };
}

function organize(cursor: Cursor, input: Relation): Relation {
  const start = cursor.index;
  const ordered = ordering(cursor, input);
  if (ordered !== input && (cursor.at('LIMIT') || cursor.at('OFFSET'))) throw multiplePipeClauses().at(cursor.position);
  const limited = limits(cursor, ordered);
  if (cursor.index === start) throw cursor.unexpected('a pipe operator');
  return limited;
}
