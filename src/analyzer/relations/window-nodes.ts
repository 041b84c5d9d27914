import { isVolatile } from '../../functions/registry.ts';
import { assign } from '../../plan/build.ts';
import type { Column, Expr, WindowCall } from '../../plan/expr.ts';
import { columnsRead, fingerprint, transformUp } from '../../plan/expr-tree.ts';
import type { Assignment, Plan } from '../../plan/logical.ts';

/** Takes window calls out of expressions, and makes one node for all that share a partitioning and an order. */
export class WindowNodes {
  readonly #nodes = new Map<string, Assignment<WindowCall>[]>();
  readonly #columns = new Map<string, Column>();
  readonly #ids = new Set<number>();

  extract(expr: Expr): Expr {
    return transformUp(expr, (node) => (node.kind === 'window' ? this.#columnFor(node) : node));
  }

  over(input: Plan): Plan {
    return [...this.#nodes.values()].reduce<Plan>(
      (plan, functions) => ({ kind: 'window', input: plan, functions }),
      input,
    );
  }

  #columnFor(call: WindowCall): Column {
    const known = this.#columns.get(fingerprint(call));
    if (known && !isVolatile(call)) return known;
    const assignment = assign(call.function.name, call);
    const { column } = assignment;
    // A call that reads another's result needs a later node.
    const isNested = [...columnsRead([call]).keys()].some((id) => this.#ids.has(id));
    const key = isNested ? `${column.id}` : specificationOf(call);
    if (!this.#nodes.get(key)?.push(assignment)) this.#nodes.set(key, [assignment]);
    this.#columns.set(fingerprint(call), column);
    this.#ids.add(column.id);
    return column;
  }
}

function specificationOf({ partitionBy, orderBy }: WindowCall): string {
  const order = orderBy.map((key) => [fingerprint(key.expr), key.descending, key.nullsFirst]);
  return JSON.stringify([partitionBy.map(fingerprint), order]);
}

/** An aggregate or analytic call over whole partitions, whose rows stay in the order of the input. */
export function overPartitions(call: Expr, partitionBy: readonly Expr[]): WindowCall {
  const frame = { start: { kind: 'unbounded' }, end: { kind: 'unbounded' } } as const;
  const { type, nullable } = call;
  return { kind: 'window', function: call as WindowCall['function'], partitionBy, orderBy: [], frame, type, nullable };
}
