import { datatypeMismatch } from '../../errors/conditions/calls.ts';
import { invalidWindow } from '../../errors/conditions/queries.ts';
import type { SqlError } from '../../errors/sql-error.ts';
import { isConstant } from '../../functions/binder.ts';
import { type Expr, type Frame, type FrameEdge, literal, type SortKey } from '../../plan/expr.ts';
import type { FrameBound, Frame as WrittenFrame } from '../../plan/unresolved/expression.ts';
import { canCast, isDatetime } from '../../types/castability.ts';
import {
  type DataType,
  INT,
  isAnsiInterval,
  isNumeric,
  isOrderable,
  isTimestamp,
  sameType,
  typeName,
} from '../../types/data-type.ts';
import type { Environment } from '../environment.ts';
import { resolveExpression } from './expression.ts';
import type { Scope } from './scope.ts';

export type LabelledFrame = Readonly<{ frame: Frame; label: string }>;

/** `offset` is the signed distance from the current row, where one was written. */
type Bound = Readonly<{ edge: FrameEdge; label: string; offset?: Expr }>;

const UP_TO_CURRENT = { start: { kind: 'unboundedPreceding' }, end: { kind: 'currentRow' } } as const;
const WHOLE_PARTITION: WrittenFrame = { unit: 'rows', start: UP_TO_CURRENT.start, end: { kind: 'unboundedFollowing' } };

export function resolveFrame(
  written: WrittenFrame | undefined,
  orderBy: readonly SortKey[],
  scope: Scope,
): LabelledFrame {
  const frame: WrittenFrame = written ?? (orderBy.length > 0 ? { unit: 'range', ...UP_TO_CURRENT } : WHOLE_PARTITION);
  if (frame.start.kind === 'unboundedFollowing' || frame.end.kind === 'unboundedPreceding') {
    throw invalidFrame('SPECIFIED_WINDOW_FRAME_INVALID_BOUND', 'it starts after it ends');
  }
  const [start, end] = [frame.start, frame.end].map((bound) => resolveBound(bound, frame.unit, orderBy, scope));
  if (start.offset && end.offset) checkOrder(start.offset, end.offset, scope.env);
  const label = `${frame.unit.toUpperCase()} BETWEEN ${start.label} AND ${end.label}`;
  return { frame: { start: start.edge, end: end.edge }, label };
}

/** The frame of a function that reads none, such as `rank`. It shows in the column name, and no other may be written. */
export function ownFrame(
  call: Expr,
  written: WrittenFrame | undefined,
  orderBy: readonly SortKey[],
  scope: Scope,
): LabelledFrame {
  const { name = '', args = [] } = call.kind === 'analytic' ? call : {};
  const own = resolveFrame({ unit: name === 'cume_dist' ? 'range' : 'rows', ...UP_TO_CURRENT }, orderBy, scope);
  const distance = args[1]?.kind === 'literal' ? Number(args[1].value) : 1;
  const edge = `${name === 'lag' ? -distance : distance} FOLLOWING`;
  const label = name === 'lag' || name === 'lead' ? `ROWS BETWEEN ${edge} AND ${edge}` : own.label;
  if (written && resolveFrame(written, orderBy, scope).label !== label) throw invalidWindow(`${name} takes no frame`);
  return { frame: own.frame, label };
}

function resolveBound(bound: FrameBound, unit: WrittenFrame['unit'], orderBy: readonly SortKey[], scope: Scope): Bound {
  if (bound.kind === 'unboundedPreceding') return { edge: { kind: 'unbounded' }, label: 'UNBOUNDED PRECEDING' };
  if (bound.kind === 'unboundedFollowing') return { edge: { kind: 'unbounded' }, label: 'UNBOUNDED FOLLOWING' };
  if (unit === 'range' && orderBy.length === 0) throw invalidFrame('RANGE_FRAME_WITHOUT_ORDER', 'RANGE needs ORDER BY');
  if (!('offset' in bound)) {
    return { edge: unit === 'rows' ? { kind: 'rows', offset: 0 } : { kind: 'peers' }, label: 'CURRENT ROW' };
  }

  const { binder } = scope.env;
  const { expr, label } = resolveExpression(bound.offset, scope, INT);
  if (!isConstant(expr)) throw invalidFrame('SPECIFIED_WINDOW_FRAME_WITHOUT_FOLDABLE', `${label()} is not a constant`);
  const signed = bound.kind === 'preceding' ? binder.call('negative', [expr]) : expr;
  const plainLabel = `${label()} ${bound.kind.toUpperCase()}`;
  if (unit === 'rows') {
    const offset = signed.type.kind === 'int' ? binder.constant(signed) : null;
    if (typeof offset !== 'number') throw invalidFrame('SPECIFIED_WINDOW_FRAME_UNACCEPTED_TYPE', 'ROWS counts in INT');
    return { edge: { kind: 'rows', offset }, label: plainLabel, offset: signed };
  }

  if (orderBy.length > 1) throw invalidFrame('RANGE_FRAME_MULTI_ORDER', 'a RANGE offset needs a single sort key');
  const [{ expr: sorted, descending }] = orderBy;
  const key = scope.env.dialect.rangeKey?.(sorted, signed, scope.env) ?? sorted;
  const offset = offsetFor(key.type, signed, scope.env);
  const distance = literal(binder.constant(offset) ?? null, offset.type);
  const edge = binder.call(descending ? '-' : '+', [key, distance]);
  const castLabel = bound.kind === 'preceding' ? `(- ${label()}) FOLLOWING` : plainLabel;
  return {
    edge: { kind: 'value', key: binder.cast(key, edge.type), edge, offset: distance },
    label: offset === signed ? plainLabel : castLabel,
    offset,
  };
}

/** A number is cast to the sort key's type; a date or timestamp takes days or an interval as they are. */
function offsetFor(key: DataType, offset: Expr, env: Environment): Expr {
  const isCast = !isDatetime(key) && canCast(offset.type, key, env.binding.settings.ansi ? 'ansi' : 'legacy');
  const cast = isCast ? env.binder.cast(offset, key) : offset;
  if (!canOffset(key, cast.type)) {
    throw invalidFrame('RANGE_FRAME_INVALID_TYPE', `${typeName(key)} cannot be offset by ${typeName(offset.type)}`);
  }
  return cast;
}

function canOffset(key: DataType, offset: DataType): boolean {
  if (isTimestamp(key)) return isAnsiInterval(offset) || offset.kind === 'calendarInterval';
  if (key.kind !== 'date') return sameType(key, offset) && (isNumeric(key) || isAnsiInterval(key));
  if (offset.kind === 'dayTimeInterval') return offset.end === 'day';
  return offset.kind === 'int' || offset.kind === 'yearMonthInterval';
}

function checkOrder(start: Expr, end: Expr, { binder }: Environment): void {
  if (!sameType(start.type, end.type))
    throw invalidFrame('SPECIFIED_WINDOW_FRAME_DIFF_TYPES', 'its bounds differ in type');
  if (isOrderable(start.type) && binder.constant(binder.call('>', [start, end]))) {
    throw invalidFrame('SPECIFIED_WINDOW_FRAME_WRONG_COMPARISON', 'it starts after it ends');
  }
}

function invalidFrame(variant: string, problem: string): SqlError {
  return datatypeMismatch.variant(variant, 'the window frame', problem);
}
