import type { Call, Expression, SortOrder } from '../src/plan/unresolved/expression.ts';
import { flatten, isPlainObject, type Many } from './arguments.ts';
import { illegalArgument, notSupported } from './errors.ts';
import { builtIn, call, type Operand, requireColumn, toOperand } from './expressions.ts';
import type { DataFrame } from './frame/data-frame.ts';
import { parseName } from './names.ts';
import { type TypeLike, toDataType } from './types/index.ts';
import { WindowSpec } from './window.ts';

/** An expression over the rows of a DataFrame. Python's operators are methods here: `col('age').plus(1).lt(21)`. */
export class Column {
  readonly #expression: Expression;
  /** Set by `asc` and `desc`. */
  readonly order: SortOrder | undefined;

  constructor(expression: Expression, order?: SortOrder) {
    this.#expression = expression;
    this.order = order;
  }

  get expression(): Expression {
    if (this.order) throw illegalArgument('A column with asc() or desc() can only be sorted by.');
    return this.#expression;
  }

  plus(other: Operand): Column {
    return this.#apply('+', other);
  }

  minus(other: Operand): Column {
    return this.#apply('-', other);
  }

  multiply(other: Operand): Column {
    return this.#apply('*', other);
  }

  /** Never rounds to a whole number: 7 divided by 2 is 3.5. */
  divide(other: Operand): Column {
    return this.#apply('/', other);
  }

  mod(other: Operand): Column {
    return this.#apply('%', other);
  }

  eq(other: Operand): Column {
    return this.#apply('=', other);
  }

  /** Like `eq`, but NULL equals NULL, and the result is never NULL. */
  eqNullSafe(other: Operand): Column {
    return this.#apply('<=>', other);
  }

  lt(other: Operand): Column {
    return this.#apply('<', other);
  }

  leq(other: Operand): Column {
    return this.#apply('<=', other);
  }

  gt(other: Operand): Column {
    return this.#apply('>', other);
  }

  geq(other: Operand): Column {
    return this.#apply('>=', other);
  }

  and(other: Operand): Column {
    return this.#apply('and', other);
  }

  or(other: Operand): Column {
    return this.#apply('or', other);
  }

  bitwiseAND(other: Operand): Column {
    return this.#apply('&', other);
  }

  bitwiseOR(other: Operand): Column {
    return this.#apply('|', other);
  }

  bitwiseXOR(other: Operand): Column {
    return this.#apply('^', other);
  }

  contains(other: Operand): Column {
    return this.#apply('contains', other);
  }

  startswith(other: Operand): Column {
    return this.#apply('startswith', other);
  }

  endswith(other: Operand): Column {
    return this.#apply('endswith', other);
  }

  like(other: Operand): Column {
    return this.#apply('like', other);
  }

  ilike(other: Operand): Column {
    return this.#apply('ilike', other);
  }

  /** Whether a Java regular expression matches anywhere in the text. */
  rlike(other: Operand): Column {
    return this.#apply('rlike', other);
  }

  neq(other: Operand): Column {
    return this.eq(other).not();
  }

  pow(exponent: Operand): Column {
    return this.#apply('power', exponent);
  }

  not(): Column {
    return this.#apply('not');
  }

  negate(): Column {
    return this.#apply('negative');
  }

  isNull(): Column {
    return this.#apply('isnull');
  }

  isNotNull(): Column {
    return this.#apply('isnotnull');
  }

  isNaN(): Column {
    return this.#apply('isnan');
  }

  /** Both bounds are included. */
  between(low: Operand, high: Operand): Column {
    return this.geq(low).and(this.leq(high));
  }

  /** Whether the value is among these, or among a DataFrame's rows. For several columns, it is a struct. */
  isin(...values: Many<Operand> | [DataFrame]): Column {
    const [first] = values;
    if (typeof first === 'object' && first !== null && 'sparkSession' in first) {
      const { expression } = this;
      const isRow = expression.kind === 'call' && expression.name.join('.') === 'struct';
      const values = isRow ? expression.args : [expression];
      return new Column({ kind: 'subquery', test: 'in', query: (first as DataFrame).plan, values });
    }
    const items = flatten(values as Many<Operand>).map(toOperand);
    return new Column(call('in', [this.expression, ...items], { syntax: true }));
  }

  /** `start` counts from 1. */
  substr(start: Column | number, length: Column | number): Column {
    return this.#apply('substr', start, length);
  }

  /** An array's element, counted from 0, or a map's value. */
  getItem(key: Operand): Column {
    return new Column({ kind: 'subscript', base: this.expression, index: toOperand(key) });
  }

  getField(name: string): Column {
    return this.getItem(name);
  }

  /** Adds or replaces a field of a struct. A dotted name reaches into the structs inside it. */
  withField(name: string, value: Column): Column {
    const path = parseName(name);
    return new Column({ kind: 'updateField', base: this.expression, path, value: requireColumn(value, 'The field') });
  }

  dropFields(...names: Many<string>): Column {
    const drop = (base: Expression, name: string): Expression => ({ kind: 'updateField', base, path: parseName(name) });
    return new Column(flatten(names).reduce(drop, this.expression));
  }

  /** Several names are for the columns of a generator such as `posexplode`. */
  alias(...names: Many<string>): Column {
    if (isPlainObject(names.at(-1))) throw notSupported('Metadata on a column');
    const { expression } = this;
    return new Column({
      kind: 'alias',
      value: expression.kind === 'alias' ? expression.value : expression,
      names: flatten(names),
    });
  }

  name(...names: Many<string>): Column {
    return this.alias(...names);
  }

  cast(type: TypeLike): Column {
    return new Column({ kind: 'cast', value: this.expression, type: toDataType(type) });
  }

  astype(type: TypeLike): Column {
    return this.cast(type);
  }

  /** NULL where `cast` would fail. */
  try_cast(type: TypeLike): Column {
    return new Column({ kind: 'cast', value: this.expression, type: toDataType(type), try: true });
  }

  /** Adds a branch to `functions.when`. */
  when(condition: Column, value: Operand): Column {
    const branches = this.#openCase('when');
    return new Column({
      ...branches,
      args: [...branches.args, requireColumn(condition, 'A condition'), toOperand(value)],
    });
  }

  /** Ends `functions.when`, which without this gives NULL where no condition holds. */
  otherwise(value: Operand): Column {
    const branches = this.#openCase('otherwise');
    return new Column({ ...branches, args: [...branches.args, toOperand(value)] });
  }

  over(window: WindowSpec = new WindowSpec()): Column {
    return new Column({ kind: 'window', function: this.expression, ...window.specification });
  }

  /** Marks a column of the query around a subquery. Such a name is found without the mark too. */
  outer(): Column {
    return this;
  }

  transform(build: (column: Column) => Column): Column {
    return build(this);
  }

  asc(): Column {
    return this.#ordered('asc', 'first');
  }

  asc_nulls_first(): Column {
    return this.#ordered('asc', 'first');
  }

  asc_nulls_last(): Column {
    return this.#ordered('asc', 'last');
  }

  desc(): Column {
    return this.#ordered('desc', 'last');
  }

  desc_nulls_first(): Column {
    return this.#ordered('desc', 'first');
  }

  desc_nulls_last(): Column {
    return this.#ordered('desc', 'last');
  }

  /** JavaScript would otherwise make `col('age') < 21` false, and `col('age') + 1` a string. */
  valueOf(): never {
    throw illegalArgument("JavaScript's operators do not work on a Column. Use methods such as plus(), lt() and eq().");
  }

  #apply(name: string, ...others: Operand[]): Column {
    return new Column(builtIn(name, this.expression, ...others.map(toOperand)));
  }

  #ordered(direction: 'asc' | 'desc', nulls: 'first' | 'last'): Column {
    const value = this.#expression;
    return new Column(value, { value, descending: direction === 'desc', nullsFirst: nulls === 'first' });
  }

  #openCase(method: string): Call {
    const { expression } = this;
    if (expression.kind === 'call' && expression.name[0] === 'when' && expression.args.length % 2 === 0)
      return expression;
    throw illegalArgument(`${method}() must follow when(), and cannot follow otherwise().`);
  }
}
