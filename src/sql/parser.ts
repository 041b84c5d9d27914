import { syntaxError } from '../errors/conditions/syntax.ts';
import { SqlError } from '../errors/sql-error.ts';
import { toSqlError } from '../errors/to-sql-error.ts';
import type { Expression } from '../plan/unresolved/expression.ts';
import type { Name } from '../plan/unresolved/node.ts';
import type { Relation } from '../plan/unresolved/relation.ts';
import type { Statement } from '../plan/unresolved/statement.ts';
import { type DataType, type Field, structType } from '../types/data-type.ts';
import { Cursor } from './cursor.ts';
import { dataType, field } from './data-types.ts';
import { namedExpression } from './expressions/operators.ts';
import { rejectUndefinedWindows } from './expressions/windows.ts';
import { qualifiedName } from './names.ts';
import type { ParserOptions } from './options.ts';
import { query } from './queries/query.ts';
import { statement } from './statements/statement.ts';

const STARTS_AS_TYPE = /^\s*\w+\s*($|[<(])/;

export type ParsedStatement = Readonly<{
  statement: Statement;
  text: string;
  /** Where `text` starts. The statement's positions count from the start of the whole script. */
  offset: number;
  /** It has a name or a string that comes from a parameter or variable: see `ParserOptions.constantText`. */
  dynamic: boolean;
}>;

/** The statements of a script, without the empty ones. */
export function parseStatements(script: string, options: ParserOptions = {}): ParsedStatement[] {
  return parseWhole(script, options, (cursor) => {
    const statements: ParsedStatement[] = [];
    while (cursor.peek().kind !== 'end') {
      if (cursor.take(';')) continue;
      const offset = cursor.position;
      cursor.positionalParameters = 0;
      cursor.dynamic = false;
      const parsed = statement(cursor);
      if (!cursor.atStatementEnd) throw cursor.unexpected();
      rejectUndefinedWindows(cursor);
      statements.push({ statement: parsed, text: cursor.textSince(offset), offset, dynamic: cursor.dynamic });
    }
    return statements;
  });
}

export function parseQuery(text: string, options: ParserOptions = {}): Relation {
  return parseWhole(text, options, (cursor) => {
    const relation = query(cursor);
    while (cursor.take(';'));
    return relation;
  });
}

/** One expression, which may have an alias. */
export function parseExpression(text: string, options: ParserOptions = {}): Expression {
  return parseWhole(text, options, namedExpression);
}

export function parseName(text: string, options: ParserOptions = {}): Name {
  return parseWhole(text, options, qualifiedName);
}

/** A type, or a list of columns such as `a INT, b STRING`, which is read as a struct. */
export function parseDataType(text: string, options: ParserOptions = {}): DataType {
  try {
    return parseWhole(text, options, dataType);
  } catch (typeError) {
    try {
      return structType(parseWhole(text, options, (cursor) => cursor.list(field)));
    } catch (schemaError) {
      if (STARTS_AS_TYPE.test(text) || !(schemaError instanceof SqlError)) throw typeError;
      // Spark reports a syntax error for a bad column list, whatever is wrong with it.
      throw syntaxError(`in the schema '${text}'`, schemaError.message.slice(0, -1));
    }
  }
}

/** A list of columns, or a struct type. */
export function parseSchema(text: string, options: ParserOptions = {}): readonly Field[] {
  const type = /^\s*struct\s*</i.test(text) ? parseWhole(text, options, dataType) : undefined;
  return type?.kind === 'struct' ? type.fields : parseWhole(text, options, (cursor) => cursor.list(field));
}

function parseWhole<Parsed>(text: string, options: ParserOptions, rule: (cursor: Cursor) => Parsed): Parsed {
  try {
    const cursor = new Cursor(text, options);
    const parsed = rule(cursor);
    if (cursor.peek().kind !== 'end') throw cursor.unexpected();
    rejectUndefinedWindows(cursor);
    return parsed;
  } catch (thrown) {
    throw thrown instanceof RangeError ? toSqlError(thrown) : thrown;
  }
}
