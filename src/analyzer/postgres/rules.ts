import { BIGINT } from '../../types/data-type.ts';
import type { DialectRules } from '../dialect.ts';
import { typedArguments, typedAs, typedResult, typeInContext } from './call-types.ts';
import { resolvePostgresCast } from './casts.ts';
import { postgresColumnName } from './column-names.ts';
import { findPostgresFunction, findPostgresName } from './names.ts';
import { rangeKey, resolvePostgresSubscript, sortableValue } from './operators.ts';
import { testOfFields } from './rows.ts';
import { completedNames } from './set-functions.ts';

export function postgresRules(): DialectRules {
  return {
    name: 'postgres',
    nullsFirst: false,
    correlationDepth: Infinity,
    membershipCanBeUnknown: true,
    prefersExactNames: true,
    readsEarlierAliases: false,
    sortsByInputNames: true,
    ranksWithoutOrder: true,
    limitsRecursionDepth: false,
    takesScalarTables: true,
    rowCountType: BIGINT,
    valuesPrefix: 'column',
    findFunction: findPostgresFunction,
    findName: findPostgresName,
    parameterType: typeInContext,
    typedArguments,
    typedResult,
    typedAs,
    expandCall: testOfFields,
    rangeKey,
    resolveCast: resolvePostgresCast,
    resolveSubscript: resolvePostgresSubscript,
    aliasedNames: completedNames,
    sortableValue,
    columnName: postgresColumnName,
  };
}
