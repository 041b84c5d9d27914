import type { Block } from '../emit/block.ts';
import { and, type Code, joinCode, js, NEVER, newName, not } from '../emit/code.ts';
import { constantValue, datumOf, datumOrNull, fromDatumOrNull, general, typed, type Value } from '../emit/value.ts';
import { internalError } from '../errors/conditions/general.ts';
import { isVolatileCall } from '../functions/registry.ts';
import type { LazyValue } from '../functions/scalar.ts';
import { allOf, conjuncts } from '../plan/calls.ts';
import type { Call, Column, Expr, Lambda } from '../plan/expr.ts';
import { childrenOf, columnsRead, fingerprint } from '../plan/expr-tree.ts';
import { expectOnHeap } from '../runtime/heap-guard.ts';
import { isLongBacked } from '../types/datum.ts';
import { emitCall } from './calls.ts';
import { outgrowsCache, type ScatteredRead } from './look-ahead.ts';
import { emitPerEntry, entryBytesRead } from './per-entry.ts';

/** Conditions past this many are tested together, since each nests the code one level deeper. */
const MAX_NESTED_TESTS = 24;

/** With `perEntry` false, a function of a dictionary-coded column is evaluated for each row. */
export type RowOptions = Readonly<{ generalNumbers?: boolean; perEntry?: boolean }>;

/** The columns that generated code can read at some point, and the compiler of expressions over them. */
export class Row {
  /** Gives the row's place in the input. See `EmitSite.rowPosition`. */
  position: () => Code = () => js`0`;
  /** Told of each read from a table that may outgrow the cache, with the block that makes it. */
  noteScatteredRead: (read: ScatteredRead, block: Block) => void = () => {};
  readonly options: RowOptions;
  readonly #columns = new Map<number, LazyValue>();
  readonly #computed = new Set<number>();
  /** The dictionary-coded columns that calls have read. */
  readonly #scattered = new Set<number>();

  constructor(options: RowOptions = {}) {
    this.options = options;
  }

  /** Defines a column that is loaded where it is first needed. */
  define({ id }: Column, load: LazyValue): void {
    this.#columns.set(id, (block) => block.once(load, () => this.#inWantedForm(load(block), block)));
  }

  /** Defines a column that is computed where it is first needed, or in `block` if it is volatile. */
  compute(column: Column, expr: Expr, block: Block): void {
    if (expr.kind === 'column' && expr.id === column.id) return;
    const fixed = factsOf(expr).volatile ? this.value(expr, block) : undefined;
    this.define(column, (where) => fixed ?? this.value(expr, where));
    this.#computed.add(column.id);
  }

  value(expr: Expr, block: Block): Value {
    this.computeInputs([expr], block);
    return this.#compile(expr, block);
  }

  /** A value that will be read whole, and not just passed on. A large dictionary's entries are then fetched ahead. */
  operand(expr: Expr, block: Block): Value {
    this.computeInputs([expr], block);
    return this.#operand(expr, block);
  }

  /** Computes columns ahead of any branch. Code that was repeated in each would double with every projection. */
  computeInputs(exprs: readonly Expr[], block: Block): void {
    if (this.#computed.size === 0) return;
    for (const column of columnsRead(exprs).values()) if (this.#computed.has(column.id)) this.#compile(column, block);
  }

  /** Code that holds when the condition is true, not false or NULL. */
  holds(condition: Expr, block: Block): Code {
    const value = this.value(condition, block);
    return and(not(value.isNull), datumOf(value));
  }

  /** Returns the block that runs when the condition is true. Each conjunct loads only what it needs. */
  where(condition: Expr | null, block: Block): Block {
    const tests = conjuncts(condition);
    if (tests.length > MAX_NESTED_TESTS) tests.push(allOf(tests.splice(MAX_NESTED_TESTS)));
    return tests.reduce((outer, test) => outer.when(this.holds(test, outer)), block);
  }

  #compile(expr: Expr, block: Block): Value {
    switch (expr.kind) {
      case 'literal':
        return this.#inWantedForm(constantValue(expr.value, expr.type), block);
      case 'column': {
        const load = this.#columns.get(expr.id);
        if (!load) throw internalError(`the column ${expr.name}#${expr.id} is not in the pipeline`);
        return load(block);
      }
      case 'call':
        if (factsOf(expr).volatile) return this.#call(expr, block);
        return block.once(fingerprint(expr), () => this.#callPerEntry(expr, block) ?? this.#call(expr, block));
      case 'lambda':
        return this.#lambda(expr, block);
      default:
        throw internalError(`an expression of kind ${expr.kind} reached the code generator`);
    }
  }

  #call(call: Call, block: Block): Value {
    const args = call.args.map((arg) => (where: Block) => this.#operand(arg, where));
    return emitCall(args, { call, block, rowPosition: this.position });
  }

  #operand(expr: Expr, block: Block): Value {
    const value = this.#compile(expr, block);
    if (expr.kind !== 'column' || value.form !== 'coded' || this.#scattered.has(expr.id)) return value;
    this.#scattered.add(expr.id);
    const read = entryBytesRead(expr, value.dictionary);
    if (outgrowsCache(read)) this.noteScatteredRead(read, block);
    return value;
  }

  #callPerEntry(call: Call, block: Block): Value | undefined {
    const { sole } = factsOf(call);
    if (this.options.perEntry === false || !sole || sole === SEVERAL || sole.type.kind !== 'string') return undefined;
    if (call.name === 'isnull' || call.name === 'isnotnull') return undefined;
    const input = this.#compile(sole, block);
    if (input.form !== 'coded') return undefined;
    return emitPerEntry({ column: sole, input, type: call.type, row: this }, block, (entry, body) => {
      const row = new Row({ ...this.options, perEntry: false });
      row.define(sole, () => entry);
      return row.value(call, body);
    });
  }

  #lambda({ parameters, body, type }: Lambda, block: Block): Value {
    const [closure, names] = [newName('lambda'), parameters.map(() => newName('parameter'))];
    const inside = block.open(js`const ${closure} = (${joinCode(names)}) =>`);
    // Nested lambdas can fill the heap within one row.
    inside.add(js`${expectOnHeap}(${BYTES_PER_LAMBDA_CALL})`);
    parameters.forEach((parameter, i) => {
      this.define(parameter, (where) => fromDatumOrNull(names[i], parameter.type, where));
    });
    inside.add(js`return ${datumOrNull(this.#compile(body, inside))}`);
    return { ...general(closure), type, isNull: NEVER };
  }

  #inWantedForm(value: Value, block: Block): Value {
    if (!this.options.generalNumbers || !isLongBacked(value.type)) return value;
    return typed(general(block.constant('value', datumOf(value))), value.type, value.isNull);
  }
}

const BYTES_PER_LAMBDA_CALL = 64;

const SEVERAL = Symbol('several columns');

type Facts = Readonly<{ volatile: boolean; sole: Column | typeof SEVERAL | undefined }>;

const knownFacts = new WeakMap<Expr, Facts>();

/** Whether an expression is volatile, and the one column that it reads, if there is just one. */
function factsOf(expr: Expr): Facts {
  if (expr.kind === 'column') return { volatile: false, sole: expr };
  if (expr.kind === 'literal') return { volatile: false, sole: undefined };
  const known = knownFacts.get(expr);
  if (known) return known;
  let volatile = isVolatileCall(expr);
  let sole: Facts['sole'] = expr.kind === 'lambda' ? SEVERAL : undefined;
  for (const child of childrenOf(expr).map(factsOf)) {
    volatile ||= child.volatile;
    if (!sole || child.sole === SEVERAL) sole = child.sole;
    else if (child.sole && sole !== SEVERAL && child.sole.id !== sole.id) sole = SEVERAL;
  }
  knownFacts.set(expr, { volatile, sole });
  return { volatile, sole };
}
