import type { ParameterKey } from '../analyzer/context.ts';
import type { DataType } from '../types/data-type.ts';
import type { ParameterValue, ParameterValues } from './contract.ts';
import type { ParameterLookup } from './run.ts';

type Types = readonly (DataType | undefined)[];

export function lookUpIn(values: ParameterValues = []): ParameterLookup {
  if (Array.isArray(values)) return (key) => (typeof key === 'number' ? values[key] : undefined);
  return (key) => (values as ReadonlyMap<ParameterKey, ParameterValue>).get(key);
}

/** NULLs in place of parameters, to describe a statement. `typesFrom` completes the declared types with inferred ones. */
export function placeholders(declared: Types): Readonly<{
  lookUp: ParameterLookup;
  typesFrom(inferred: ReadonlyMap<ParameterKey, DataType>): Types;
}> {
  let length = declared.length;
  return {
    lookUp(key) {
      if (typeof key !== 'number') return { text: null };
      length = Math.max(length, key + 1);
      const type = declared[key];
      return type ? { type, value: null } : { text: null };
    },
    typesFrom: (inferred) => Array.from({ length }, (_, index) => declared[index] ?? inferred.get(index)),
  };
}
