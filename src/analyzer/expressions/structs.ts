import type { Expression } from '../../plan/unresolved/expression.ts';
import { resolveList } from './expression.ts';
import { structOf } from './extraction.ts';
import { labelsOf, type Scope, type Term } from './scope.ts';

/** `STRUCT(a, b)`, or the row `(a, b)`. A field is named after its column, field or alias, or else its position. */
export function resolveStruct(nodes: readonly Expression[], form: 'struct' | 'row', scope: Scope): Term {
  const terms = nodes.flatMap((node) =>
    resolveList([node], scope).map((term) => ({ ...term, name: fieldName(node, term) })),
  );
  const members = terms.map(({ name, expr }, i) => ({ name: name ?? `col${i + 1}`, expr }));
  const label = (): string =>
    form === 'struct'
      ? `struct(${labelsOf(terms).join(', ')})`
      : `named_struct(${terms.map((term, i) => `${members[i].name}, ${term.label()}`).join(', ')})`;
  return { expr: structOf(members, scope.env), label };
}

function fieldName(node: Expression, term: Term): string | undefined {
  switch (node.kind) {
    case 'field':
      return node.name;
    case 'subscript':
      return node.index.kind === 'literal' && node.index.type.kind === 'string'
        ? (node.index.text ?? undefined)
        : undefined;
    case 'cast':
      return undefined;
    default:
      return term.name;
  }
}
