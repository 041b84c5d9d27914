import type { ParameterValue as AnalyzedValue, ParameterKey } from '../../analyzer/context.ts';
import { SMALL_SIZE, sizeOf } from '../../codegen/cheap-constants.ts';
import { type Literal, literal } from '../../plan/expr.ts';
import type { Plan } from '../../plan/logical.ts';
import type { Datum } from '../../types/datum.ts';
import type { ParameterValue } from '../contract.ts';
import type { ParameterLookup } from '../run.ts';

type Typed = Extract<ParameterValue, { value: Datum }>;

/** A literal that notes whether its value is ever read. */
function watched({ type, value }: Typed, onRead: () => void): Literal {
  return {
    kind: 'literal',
    type,
    nullable: false,
    get value() {
      onRead();
      return value;
    },
  };
}

/**
 * What an analysis has learnt of its parameters. One whose value it never read cannot have shaped the plan, so the
 * plan holds for any other value of that type. One that it did read, such as a LIMIT, must be the same next time.
 */
export class ParameterUses {
  readonly #given = new Map<ParameterKey, ParameterValue | undefined>();
  /** Those that have not been read, as they stand in the plan. */
  readonly #open = new Map<ParameterKey, Literal>();
  readonly #watched = new Map<ParameterKey, Literal>();
  /** The parts of the plan that have a watched literal in them. */
  readonly #holders = new Map<object, boolean>();

  /** Whether the plan is the same for every run that `accepts` allows. */
  get isFixed(): boolean {
    return this.#open.size === 0;
  }

  get areSmall(): boolean {
    const values = [...this.#given.values()].map((given) => (given ? datumOf(given) : null));
    return sizeOf(values, SMALL_SIZE) <= SMALL_SIZE;
  }

  /** The parameter as the analyzer is to see it. */
  note(key: ParameterKey, given: ParameterValue | undefined): AnalyzedValue | undefined {
    this.#given.set(key, given);
    if (!given || !('type' in given)) return given;
    if (given.value === null) return literal(null, given.type);
    if (!this.#watched.has(key)) {
      const made = watched(given, () => this.#open.delete(key));
      for (const literals of [this.#watched, this.#open]) literals.set(key, made);
    }
    return this.#watched.get(key);
  }

  accepts(lookUp: ParameterLookup): boolean {
    for (const [key, then] of this.#given) {
      const now = lookUp(key);
      if (!then || !now || !haveSameType(then, now)) return false;
      if (this.#open.has(key) ? datumOf(now) === null : !Object.is(datumOf(then), datumOf(now))) return false;
    }
    return true;
  }

  /** A copy of the plan with plain literals of these values. It shares every part that has no parameter. */
  bind(plan: Plan, lookUp: ParameterLookup): Plan {
    if (this.#watched.size === 0) return plan;
    const copies = new Map<unknown, unknown>();
    for (const [key, made] of this.#watched) copies.set(made, literal((lookUp(key) as Typed).value, made.type));
    if (this.#holders.size === 0) for (const made of this.#watched.values()) this.#holders.set(made, true);
    const copy = (node: unknown): unknown => {
      if (!this.#holds(node)) return node;
      if (!copies.has(node)) copies.set(node, Array.isArray(node) ? node.map(copy) : mapMembers(node as object, copy));
      return copies.get(node);
    };
    return copy(plan) as Plan;
  }

  /** It walks plain data instead of known members, so that no place of a literal can be missed. */
  #holds(node: unknown): boolean {
    if (node === null || typeof node !== 'object') return false;
    let holds = this.#holders.get(node);
    if (holds === undefined) {
      holds = (node as Literal).kind !== 'literal' && Object.values(node).some((part) => this.#holds(part));
      this.#holders.set(node, holds);
    }
    return holds;
  }
}

function mapMembers(node: object, f: (member: unknown) => unknown): object {
  const copy: Record<string, unknown> = { ...node };
  for (const name in copy) copy[name] = f(copy[name]);
  return copy;
}

function datumOf(given: ParameterValue): Datum {
  return 'type' in given ? given.value : given.text;
}

function haveSameType(a: ParameterValue, b: ParameterValue): boolean {
  const [one, other] = [a, b].map((given) => ('type' in given ? given.type : undefined));
  return one === other || JSON.stringify(one) === JSON.stringify(other);
}
