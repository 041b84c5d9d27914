// The JavaScript text of a function that is being defined. Nothing here runs it.
import { compileFunction } from 'node:vm';
import { invalidUdf } from '../errors/conditions/udf.ts';

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

/** The function whose body CREATE FUNCTION gave. That of a table function may yield its rows. */
export function functionWithBody(name: string, parameters: readonly string[], body: string, yields: boolean): string {
  for (const parameter of parameters) checkIdentifier(name, parameter);
  return `function${yields ? '*' : ''} (${parameters.join(', ')}) {\n${body}\n}`;
}

/** The same function, with a constant in its scope for each of the JSON values. */
export function withValues(name: string, source: string, values: Readonly<Record<string, unknown>>): string {
  const constants = Object.entries(values).map(([constant, value]) => {
    checkIdentifier(name, constant);
    return `const ${constant} = JSON.parse(${JSON.stringify(JSON.stringify(value))});\n`;
  });
  return constants.length === 0 ? source : `(() => {\n${constants.join('')}return (${source}\n);\n})()`;
}

export function checkSyntax(name: string, source: string): void {
  try {
    compileFunction(`'use strict'; return (${source}\n);`);
  } catch (thrown) {
    throw invalidUdf(name, `it is not valid JavaScript (${(thrown as Error).message})`);
  }
}

function checkIdentifier(name: string, identifier: string): void {
  if (!IDENTIFIER.test(identifier)) throw invalidUdf(name, `${JSON.stringify(identifier)} is not a name in JavaScript`);
}
