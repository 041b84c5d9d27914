import type { Expr } from '../../plan/expr.ts';
import { someExpr } from '../../plan/expr-tree.ts';
import { outputOf } from '../../plan/output.ts';
import type { Call, Expression } from '../../plan/unresolved/expression.ts';
import { postgresTypeName } from '../../types/postgres-types.ts';

/** A weak name gives way to that of a cast or a CASE around it. */
type Named = Readonly<{ name: string; isWeak?: boolean }>;

const KEYWORD_FORMS: ReadonlySet<string> = new Set(
  'array row extract position substring overlay ltrim rtrim timezone'.split(' '),
);

/** The name that PostgreSQL gives to an item of a select list that has no alias. */
export function postgresColumnName(node: Expression, resolved: Expr): string {
  return nameOf(node, resolved)?.name ?? '?column?';
}

function nameOf(node: Expression, resolved: Expr): Named | undefined {
  switch (node.kind) {
    case 'attribute':
      return { name: node.name[node.name.length - 1] };
    case 'field':
      return { name: node.name };
    case 'subscript':
      return nameOf(node.base, resolved);
    case 'window':
      return nameOf(node.function, resolved);
    case 'call':
      return callName(node, resolved);
    case 'cast':
      return strongOr(nameOf(node.value, resolved), postgresTypeName(node.type).replace('[]', ''));
    case 'literal':
      return node.type.kind === 'calendarInterval' ? { name: 'interval', isWeak: true } : undefined;
    case 'subquery':
      if (node.test === 'scalar') return subqueryName(resolved);
      return node.test === 'in' ? undefined : { name: node.test };
    default:
      return undefined;
  }
}

function callName({ name, syntax, args }: Call, resolved: Expr): Named | undefined {
  const word = name[name.length - 1];
  if (word === 'array_slice') return nameOf(args[0], resolved);
  if (word === 'trim') return { name: 'btrim' };
  if (word === 'when')
    return strongOr(args.length % 2 === 1 ? nameOf(args[args.length - 1], resolved) : undefined, 'case');
  return !syntax || KEYWORD_FORMS.has(word) ? { name: word } : undefined;
}

function strongOr(inner: Named | undefined, name: string): Named {
  return inner && !inner.isWeak ? inner : { name, isWeak: true };
}

/** Under casts and subscripts the subquery is met first. */
function subqueryName(resolved: Expr): Named | undefined {
  let found: Named | undefined;
  someExpr(resolved, (expr) => {
    if (expr.kind === 'subquery' && expr.test === 'scalar') found = { name: outputOf(expr.plan)[0].name };
    return found !== undefined;
  });
  return found;
}
