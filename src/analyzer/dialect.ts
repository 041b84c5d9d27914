import type { FunctionDefinition } from '../functions/registry.ts';
import type { Expr } from '../plan/expr.ts';
import type { Attribute, Call, Cast, Expression, Subscript } from '../plan/unresolved/expression.ts';
import type { Dialect } from '../plan/unresolved/node.ts';
import type { SubqueryAlias } from '../plan/unresolved/relation.ts';
import { type DataType, INT } from '../types/data-type.ts';
import type { Environment } from './environment.ts';
import type { Scope, Term } from './expressions/scope.ts';
import { postgresRules } from './postgres/rules.ts';
import type { Resolved } from './resolved.ts';

/** `name` is the function or operator as it was written, in lower case. */
export type CallSite = Readonly<{ name: string; definition: FunctionDefinition }>;

/** Every choice of the analyzer that differs between the dialects. Where a method is missing, Spark's way holds. */
export interface DialectRules {
  readonly name: Dialect;
  /** Where an ascending sort puts NULLs unless it says so. A descending one does the opposite. */
  readonly nullsFirst: boolean;
  /** How many enclosing queries a subquery can read from. */
  readonly correlationDepth: number;
  /** Whether `x IN (query)` can be NULL. */
  readonly membershipCanBeUnknown: boolean;
  /** Whether `a` and `"A"` can be told apart where both exist. */
  readonly prefersExactNames: boolean;
  /** Whether an item of a select list can read the aliases before it. */
  readonly readsEarlierAliases: boolean;
  /** Whether a name inside an expression of ORDER BY is the input's column before it is the select list's. */
  readonly sortsByInputNames: boolean;
  /** Whether `row_number` and its kin take a window with no ORDER BY. */
  readonly ranksWithoutOrder: boolean;
  readonly limitsRecursionDepth: boolean;
  /** Whether any function may stand in FROM, as a table of one row. */
  readonly takesScalarTables: boolean;
  /** What LIMIT and OFFSET count in. */
  readonly rowCountType: DataType;
  /** The columns of VALUES are named by this and their number. */
  readonly valuesPrefix: string;
  findFunction?(call: Call): FunctionDefinition | undefined;
  /** The last things that a name can mean. */
  findName?(attribute: Attribute, scope: Scope): Term | undefined;
  /** The type of a parameter among a call's arguments. `known` has gaps for the arguments that have no type. */
  parameterType?(site: CallSite, position: number, known: readonly (DataType | undefined)[]): DataType | undefined;
  typedArguments?(site: CallSite, args: readonly Expr[], scope: Scope): readonly Expr[];
  /** A constant of no type, read as the type that its place calls for. Anything else stays as it is. */
  typedAs?(value: Expr, type: DataType, scope: Scope): Expr;
  /** What a call stands for, if it is not bound as it is written. */
  expandCall?(call: Call): Expression | undefined;
  /** The sort key of a RANGE frame, in the type to which `offset` is added. */
  rangeKey?(key: Expr, offset: Expr, env: Environment): Expr;
  typedResult?(site: CallSite, result: Expr, scope: Scope): Expr;
  resolveCast?(node: Cast, scope: Scope): Term;
  resolveSubscript?(node: Subscript, scope: Scope): Term;
  /** The names that a table's alias gives to all of its columns. */
  aliasedNames?(node: SubqueryAlias, input: Resolved): readonly string[];
  sortableValue?(value: Expr, env: Environment): Expr;
  /** The name of an item of a select list that has no alias. */
  columnName?(node: Expression, resolved: Expr): string;
}

const SPARK: DialectRules = {
  name: 'spark',
  nullsFirst: true,
  correlationDepth: 1,
  membershipCanBeUnknown: false,
  prefersExactNames: false,
  readsEarlierAliases: true,
  sortsByInputNames: false,
  ranksWithoutOrder: false,
  limitsRecursionDepth: true,
  takesScalarTables: false,
  rowCountType: INT,
  valuesPrefix: 'col',
};

export function rulesOf(dialect: Dialect): DialectRules {
  return dialect === 'spark' ? SPARK : postgresRules();
}
