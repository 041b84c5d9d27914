// What `pg_proc` lists besides the users' functions.
import { type FunctionDefinition, findFunction, functionNames } from '../../../src/functions/registry.ts';
import type { ColumnDefinition } from '../../../src/plan/unresolved/definition.ts';
import { SYSTEM_FUNCTIONS } from './functions/index.ts';
import { OIDS, oidAllocator } from './oids.ts';
import { TYPE_ENTRIES, type TypeEntry, typeNamed } from './type-entries.ts';

export interface Routine {
  readonly oid: number;
  readonly name: string;
  readonly schema: Readonly<{ oid: number; name: string }>;
  readonly visible: boolean;
  /** As in `prokind`: a function, an aggregate or a window function. */
  readonly kind: 'f' | 'a' | 'w';
  readonly language: string;
  readonly parameters: readonly Readonly<{ name: string; type: TypeEntry }>[];
  readonly returns: TypeEntry;
  readonly returnsTable?: readonly ColumnDefinition[];
  readonly source: string;
  readonly comment?: string;
}

const KINDS: Readonly<Record<FunctionDefinition['kind'], Routine['kind']>> = {
  scalar: 'f',
  generator: 'f',
  aggregate: 'a',
  analytic: 'w',
};

let routines: readonly Routine[] | undefined;

/** One row stands for all the overloads of a name, so its types are `any`. */
export function builtInRoutines(): readonly Routine[] {
  if (routines) return routines;
  const byName = new Map<string, Routine>();
  const schema = { name: 'pg_catalog', oid: OIDS.schemas.get('pg_catalog') as number };
  const type = typeNamed('any');
  const newOid = oidAllocator();
  const add = (name: string, more: Partial<Routine>): void => {
    const oid = byName.get(name)?.oid ?? newOid(`built-in ${name}`);
    const common = { kind: 'f', language: 'internal', visible: true, parameters: [] } as const;
    byName.set(name, { ...common, oid, name, schema, returns: type, source: name, ...more });
  };
  for (const name of functionNames()) {
    const { kind, parameters, summary } = findFunction(name) as FunctionDefinition;
    const described = { kind: KINDS[kind], parameters: parameters.map((each) => ({ name: each, type })) };
    if (/^[a-z]/.test(name)) add(name.replace(/^pg_catalog\./, ''), { ...described, comment: summary });
  }
  for (const [name, { summary }] of SYSTEM_FUNCTIONS) add(name, { comment: summary });
  for (const { io } of TYPE_ENTRIES) for (const found of io) if (found) add(found.name, { oid: found.oid });
  routines = [...byName.values()];
  return routines;
}
