import { invalidSyntax, missingWindow } from '../../errors/conditions/syntax.ts';
import type {
  Expression,
  Frame,
  FrameBound,
  SortOrder,
  Window,
  WindowSpecification,
} from '../../plan/unresolved/expression.ts';
import type { Cursor } from '../cursor.ts';
import { endsItem, identifier, isName, newName, startsClause } from '../names.ts';
import { expression } from './operators.ts';

/** `base` is the name of the window that this one builds on. */
type Written = WindowSpecification & Readonly<{ base?: string; position: number }>;

/** The node is completed in place when the WINDOW clause, which comes later in the text, is reached. */
export type WindowReference = Readonly<{ name: string; node: Window }>;
export type WindowDefinitions = ReadonlyMap<string, Written>;

const CLAUSE_WORDS = new Set(['PARTITION', 'DISTRIBUTE', 'CLUSTER', 'ORDER', 'SORT', 'ROWS', 'RANGE']);

export function sortOrder(cursor: Cursor): SortOrder {
  const value = expression(cursor);
  const descending = cursor.takeOneOf('ASC', 'DESC') === 'DESC';
  if (!cursor.take('NULLS')) return { value, descending };
  return { value, descending, nullsFirst: cursor.expectOneOf('FIRST', 'LAST') === 'FIRST' };
}

export function optionalOrderBy(cursor: Cursor): SortOrder[] {
  return cursor.take('ORDER', 'BY') ? cursor.list(sortOrder) : [];
}

export function optionalOver(cursor: Cursor, call: Expression): Expression {
  if (cursor.key !== 'OVER' || endsItem(cursor.peek(1)) || cursor.peek(1).key === 'FROM') return call;
  cursor.next();
  const { base, ...specification } = windowSpecification(cursor);
  const node: Window = { kind: 'window', function: call, ...specification, position: call.position };
  if (base !== undefined) cursor.windowReferences.push({ name: base, node });
  return node;
}

function windowSpecification(cursor: Cursor): Written {
  const position = cursor.position;
  if (!cursor.take('(')) return { base: newName(cursor), partitionBy: [], orderBy: [], position };
  const base = isName(cursor.peek()) && !CLAUSE_WORDS.has(cursor.key) ? identifier(cursor) : undefined;
  const partitioned = cursor.take('PARTITION', 'BY') || cursor.take('DISTRIBUTE', 'BY') || cursor.take('CLUSTER', 'BY');
  const partitionBy = partitioned ? cursor.list(expression) : [];
  const orderBy = cursor.take('SORT', 'BY') ? cursor.list(sortOrder) : optionalOrderBy(cursor);
  const frame = optionalFrame(cursor);
  cursor.expect(')');
  return { base, partitionBy, orderBy, frame, position };
}

function optionalFrame(cursor: Cursor): Frame | undefined {
  const word = cursor.takeOneOf('ROWS', 'RANGE');
  if (!word) return undefined;
  const unit = word === 'ROWS' ? 'rows' : 'range';
  if (!cursor.take('BETWEEN')) return { unit, start: frameBound(cursor), end: { kind: 'currentRow' } };
  const start = frameBound(cursor);
  cursor.expect('AND');
  return { unit, start, end: frameBound(cursor) };
}

function frameBound(cursor: Cursor): FrameBound {
  const position = cursor.position;
  if (cursor.take('CURRENT', 'ROW')) return { kind: 'currentRow', position };
  if (cursor.take('UNBOUNDED', 'PRECEDING')) return { kind: 'unboundedPreceding', position };
  if (cursor.take('UNBOUNDED', 'FOLLOWING')) return { kind: 'unboundedFollowing', position };
  const offset = expression(cursor);
  const kind = cursor.expectOneOf('PRECEDING', 'FOLLOWING') === 'PRECEDING' ? 'preceding' : 'following';
  return { kind, offset, position };
}

export function optionalWindowClause(cursor: Cursor): WindowDefinitions | undefined {
  if (cursor.key !== 'WINDOW' || !startsClause(cursor)) return undefined;
  cursor.next();
  const definitions = new Map<string, Written>();
  cursor.list(() => {
    const position = cursor.position;
    const name = newName(cursor).toLowerCase();
    if (definitions.has(name)) {
      throw invalidSyntax.variant('REPETITIVE_WINDOW_DEFINITION', `The window ${name} is defined twice`).at(position);
    }
    cursor.expect('AS');
    definitions.set(name, windowSpecification(cursor));
  });
  return definitions;
}

/** Completes the references from number `since` on that these definitions name. The others go on waiting. */
export function applyWindows(cursor: Cursor, since: number, definitions: WindowDefinitions | undefined): void {
  if (!definitions) return;
  for (const reference of cursor.windowReferences.splice(since)) {
    if (!definitions.has(reference.name.toLowerCase())) cursor.windowReferences.push(reference);
    else inherit(reference, definitions);
  }
}

function inherit({ name, node }: WindowReference, definitions: WindowDefinitions): void {
  let base: string | undefined = name;
  for (let steps = 0; base !== undefined; steps++) {
    const definition = definitions.get(base.toLowerCase());
    if (!definition || steps > definitions.size) {
      const problem = `The window ${base} is not defined, or is defined by itself`;
      throw invalidSyntax.variant('UNRESOLVED_WINDOW_REFERENCE', problem).at(node.position);
    }
    Object.assign(node, {
      partitionBy: node.partitionBy.length > 0 ? node.partitionBy : definition.partitionBy,
      orderBy: node.orderBy.length > 0 ? node.orderBy : definition.orderBy,
      frame: node.frame ?? definition.frame,
    });
    base = definition.base;
  }
}

export function rejectUndefinedWindows(cursor: Cursor): void {
  const [reference] = cursor.windowReferences;
  if (reference) throw missingWindow(reference.name).at(reference.node.position);
}
