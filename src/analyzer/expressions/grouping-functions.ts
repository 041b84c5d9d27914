// `grouping` and `grouping_id`. The select list is resolved before the keys are known, so a call stands as a marker
// until `Grouping.lift` meets it.
import { wrongNumArgs } from '../../errors/conditions/calls.ts';
import { groupingWithoutSets } from '../../errors/conditions/queries.ts';
import type { Call, Column, Expr } from '../../plan/expr.ts';
import { BIGINT, TINYINT } from '../../types/data-type.ts';
import { exprsOf, labelsOf, type Scope, type Term } from './scope.ts';

export function isGroupingFunction(name: string): boolean {
  return name === 'grouping' || name === 'grouping_id';
}

/** A marker's arguments are the grouping id and then the keys that were written. */
export function isGroupingMarker(expr: Expr): expr is Call & { name: 'grouping' | 'grouping_id' } {
  return expr.kind === 'call' && isGroupingFunction(expr.name);
}

export function resolveGroupingFunction(name: string, keys: readonly Term[], scope: Scope): Term {
  if (name === 'grouping' && keys.length !== 1)
    throw wrongNumArgs.variant('WITHOUT_SUGGESTION', name, '1', keys.length);
  const args = [groupingIdOf(scope), ...exprsOf(keys)];
  const type = name === 'grouping' ? TINYINT : BIGINT;
  return {
    expr: { kind: 'call', name, overload: 0, args, type, nullable: false, settings: scope.env.binding.settings },
    label: () => `${name}(${labelsOf(keys).join(', ')})`,
  };
}

export function groupingIdOf({ grouping, within }: Scope): Column {
  if (!grouping?.id || within === 'aggregate') throw groupingWithoutSets();
  return grouping.id;
}
