import { type DataType, typeName } from '../types/data-type.ts';
import type { Datum } from '../types/datum.ts';
import type { AggregateCall, Call, Column, Expr, FrameEdge, SortKey, WindowCall } from './expr.ts';
import type { Assignment, Join, Plan } from './logical.ts';
import { isPassThrough } from './output.ts';
import { inputsOf, subqueriesOf } from './plan-tree.ts';

const MAX_LISTED = 25;
const MILLIS_PER_DAY = 86_400_000;
const INFIX = new Set(['and', 'or', '=', '<=>', '<', '<=', '>', '>=', '+', '-', '*', '/', '%', 'like']);

/** Extra text for a node's line, such as its estimated rows. */
export type Annotate = (plan: Plan) => string | undefined;

/** A plan as an indented tree, one node a line. Each shared subplan is printed once, after the tree. */
export function explainPlan(plan: Plan, annotate?: Annotate): string {
  return new Printer(annotate).print(plan);
}

export function explainExpr(expr: Expr): string {
  return new Printer().expr(expr);
}

class Printer {
  readonly #annotate: Annotate | undefined;
  readonly #lines: string[] = [];
  /** Columns that share a name are told apart by a count, so that the text does not depend on column ids. */
  readonly #labels = new Map<number, string>();
  readonly #usesOfName = new Map<string, number>();
  readonly #shared = new Map<number, { number: number; plan: Plan }>();

  constructor(annotate?: Annotate) {
    this.#annotate = annotate;
  }

  print(root: Plan): string {
    this.#tree(root, '', '');
    for (const { number, plan } of this.#shared.values()) {
      this.#lines.push('', `Shared ${number}:`);
      this.#tree(plan, '+- ', '   ');
    }
    return this.#lines.join('\n');
  }

  #tree(plan: Plan, firstIndent: string, indent: string): void {
    const note = this.#annotate?.(plan);
    this.#lines.push(`${firstIndent}${this.#node(plan)}${note ? `  (${note})` : ''}`);
    const below = [...inputsOf(plan), ...subqueriesOf(plan).map((subquery) => subquery.plan)];
    below.forEach((input, i) => {
      const [branch, trunk] = i === below.length - 1 ? ['+- ', '   '] : [':- ', ':  '];
      this.#tree(input, indent + branch, indent + trunk);
    });
  }

  #node(plan: Plan): string {
    switch (plan.kind) {
      case 'scan':
        return `Scan ${plan.table.name} [${this.#exprs(plan.output)}]`;
      case 'values':
        return `Values [${this.#exprs(plan.output)}], ${plan.rows.length} ${plan.rows.length === 1 ? 'row' : 'rows'}`;
      case 'range':
        return `Range ${this.#column(plan.column)} from ${plan.start} to ${plan.end} step ${plan.step}`;
      case 'filter':
        return `Filter ${this.expr(plan.condition)}`;
      case 'project':
        return `Project [${this.#assignments(plan.assignments)}]`;
      case 'join':
        return this.#join(plan);
      case 'aggregate':
        return `Aggregate by [${this.#assignments(plan.keys)}] [${this.#assignments(plan.aggregates)}]`;
      case 'expand':
        return `Expand [${this.#exprs(plan.output)}] from ${list(plan.projections, (row) => `[${this.#exprs(row)}]`)}`;
      case 'window':
        return `Window [${this.#assignments(plan.functions)}]`;
      case 'generate':
        return `Generate ${plan.outer ? 'outer ' : ''}${this.expr(plan.generator)} [${this.#exprs(plan.generated)}]`;
      case 'sort':
        return `${plan.limit === undefined ? 'Sort' : `Top ${plan.limit}`} [${this.#sortKeys(plan.keys)}]`;
      case 'limit':
        return `Limit ${plan.take ?? 'all'}${plan.skip ? ` offset ${plan.skip}` : ''}`;
      case 'union':
        return `Union [${this.#exprs(plan.output)}]`;
      case 'shared': {
        const shared = this.#shared.get(plan.id) ?? { number: this.#shared.size + 1, plan: plan.plan };
        this.#shared.set(plan.id, shared);
        return `Shared ${shared.number} [${this.#exprs(plan.output)}]`;
      }
      case 'recursion':
        return `Recursion [${this.#exprs(plan.output)}]`;
      case 'previousRound':
        return `PreviousRound [${this.#exprs(plan.output)}]`;
    }
  }

  #join({ type, lateral, condition, mark, build }: Join): string {
    const parts = [`Join ${lateral ? 'lateral ' : ''}${type}`];
    if (condition) parts.push(` on ${this.expr(condition)}`);
    if (mark) parts.push(`, ${mark.test ? `any ${this.expr(mark.test)}` : 'exists'} AS ${this.#column(mark.column)}`);
    if (build) parts.push(`, build ${build}`);
    return parts.join('');
  }

  expr(expr: Expr): string {
    switch (expr.kind) {
      case 'literal':
        return literalText(expr.value, expr.type);
      case 'column':
        return this.#column(expr);
      case 'call':
        return this.#call(expr);
      case 'lambda':
        return `(${this.#exprs(expr.parameters)}) -> ${this.expr(expr.body)}`;
      case 'subquery':
        if (expr.test === 'in') return `(${this.#exprs(expr.args)}) IN (subquery)`;
        return expr.test === 'exists' ? 'EXISTS (subquery)' : '(subquery)';
      case 'aggregate':
        return this.#aggregate(expr);
      case 'analytic':
        return `${expr.name}(${this.#exprs(expr.args)})${expr.ignoreNulls ? ' IGNORE NULLS' : ''}`;
      case 'generator':
        return `${expr.name}(${this.#exprs(expr.args)})`;
      case 'window':
        return this.#window(expr);
    }
  }

  #column({ id, name }: Column): string {
    let label = this.#labels.get(id);
    if (label === undefined) {
      const use = (this.#usesOfName.get(name) ?? 0) + 1;
      this.#usesOfName.set(name, use);
      label = use === 1 ? name : `${name}#${use}`;
      this.#labels.set(id, label);
    }
    return label;
  }

  #call({ name, args, type }: Call): string {
    if (isInfix(name, args)) return list(args, (arg) => this.#operand(arg), ` ${name.toUpperCase()} `);
    switch (name) {
      case 'not':
        return `NOT ${this.#operand(args[0])}`;
      case 'isnull':
        return `${this.#operand(args[0])} IS NULL`;
      case 'isnotnull':
        return `${this.#operand(args[0])} IS NOT NULL`;
      case 'in':
        return `${this.#operand(args[0])} IN (${this.#exprs(args.slice(1))})`;
      case 'cast':
      case 'try_cast':
        return `${name}(${this.expr(args[0])} AS ${typeName(type)})`;
      case 'case': {
        const keyword = (i: number): string => (i === args.length - 1 ? 'ELSE' : i % 2 ? 'THEN' : 'WHEN');
        return `CASE ${args.map((arg, i) => `${keyword(i)} ${this.expr(arg)}`).join(' ')} END`;
      }
      default:
        return `${name}(${this.#exprs(args)})`;
    }
  }

  #operand(expr: Expr): string {
    return expr.kind === 'call' && isInfix(expr.name, expr.args) ? `(${this.expr(expr)})` : this.expr(expr);
  }

  #aggregate({ name, distinct, args, orderBy, filter }: AggregateCall): string {
    const order = orderBy.length ? ` ORDER BY ${this.#sortKeys(orderBy)}` : '';
    const where = filter ? ` FILTER (${this.expr(filter)})` : '';
    return `${name}(${distinct ? 'DISTINCT ' : ''}${this.#exprs(args)}${order})${where}`;
  }

  #window({ function: call, partitionBy, orderBy, frame }: WindowCall): string {
    const partition = partitionBy.length ? `PARTITION BY ${this.#exprs(partitionBy)} ` : '';
    const order = orderBy.length ? `ORDER BY ${this.#sortKeys(orderBy)} ` : '';
    return `${this.expr(call)} OVER (${partition}${order}FROM ${this.#edge(frame.start)} TO ${this.#edge(frame.end)})`;
  }

  #edge(edge: FrameEdge): string {
    if (edge.kind === 'value') return this.expr(edge.edge);
    return edge.kind === 'rows' ? `row ${edge.offset}` : edge.kind;
  }

  #exprs(exprs: readonly Expr[]): string {
    return list(exprs, (expr) => this.expr(expr));
  }

  #assignments(assignments: readonly Assignment[]): string {
    return list(assignments, (assignment) =>
      isPassThrough(assignment)
        ? this.#column(assignment.column)
        : `${this.expr(assignment.expr)} AS ${this.#column(assignment.column)}`,
    );
  }

  #sortKeys(keys: readonly SortKey[]): string {
    return list(keys, ({ expr, descending, nullsFirst }) => {
      const nulls = nullsFirst === descending ? ` NULLS ${nullsFirst ? 'FIRST' : 'LAST'}` : '';
      return `${this.expr(expr)}${descending ? ' DESC' : ''}${nulls}`;
    });
  }
}

function isInfix(name: string, args: readonly Expr[]): boolean {
  return INFIX.has(name) && (args.length === 2 || name === 'and' || name === 'or');
}

function list<Item>(items: readonly Item[], text: (item: Item) => string, separator = ', '): string {
  const shown = items.slice(0, MAX_LISTED).map((item) => text(item));
  if (items.length > MAX_LISTED) shown.push(`... ${items.length - MAX_LISTED} more`);
  return shown.join(separator);
}

function literalText(value: Datum, type: DataType): string {
  if (value === null) return 'NULL';
  if (typeof value === 'string') return `'${value.replace(/['\\]/g, '\\$&').replaceAll('\n', '\\n')}'`;
  if (value instanceof Uint8Array) return `X'${Buffer.from(value).toString('hex')}'`;
  switch (type.kind) {
    case 'decimal': {
      const digits = String(value)
        .replace('-', '')
        .padStart(type.scale + 1, '0');
      const unsigned = type.scale ? `${digits.slice(0, -type.scale)}.${digits.slice(-type.scale)}` : digits;
      return Number(value) < 0 ? `-${unsigned}` : unsigned;
    }
    case 'date':
      return `DATE '${isoText(Number(value) * MILLIS_PER_DAY).split('T')[0]}'`;
    case 'timestamp':
    case 'timestamp_ntz':
      return `${type.kind.toUpperCase()} '${isoText(Number(value) / 1000)}'`;
    case 'yearMonthInterval':
      return `INTERVAL '${value}' MONTH`;
    case 'dayTimeInterval':
      return `INTERVAL '${Number(value) / 1e6}' SECOND`;
    case 'array':
      return `array(${list(value as readonly Datum[], (element) => literalText(element, type.element))})`;
    default:
      return typeof value === 'object' ? `<${typeName(type)}>` : String(value);
  }
}

/** JavaScript's dates end at about the year 275,000. */
function isoText(millis: number): string {
  return new Date(millis).toJSON() ?? `${millis} ms`;
}
