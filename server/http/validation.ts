import { createRequire } from 'node:module';
import type { Ajv, ValidateFunction } from 'ajv';
import type { FastifySchemaValidationError, FastifyServerOptions } from 'fastify';
import { invalidRequest } from '../../src/errors/conditions/server.ts';
import type { Schema } from './schemas.ts';

type Compilers = NonNullable<FastifyServerOptions['schemaController']>['compilersFactory'];

let ajv: Ajv | undefined;

/** Compiles a schema at its first request. Fastify would compile them all at once, a fifth of the time to start. */
function lazyValidator({ schema }: Readonly<{ schema: Schema }>): (data: unknown) => true | object {
  let validate: ValidateFunction | undefined;
  return (data) => {
    ajv ??= new (createRequire(import.meta.url)('ajv').Ajv)({
      allowUnionTypes: true,
      validateSchema: false,
      meta: false,
    }) as Ajv;
    validate ??= ajv.compile(schema);
    return validate(data) || { error: validate.errors };
  };
}

/** Replies are small or encoded already, so they need no compiled serializer. */
export const COMPILERS = {
  buildValidator: () => lazyValidator,
  buildSerializer: () => () => (data: unknown) => JSON.stringify(data),
} as unknown as Compilers;

export function describeMismatch([mismatch]: FastifySchemaValidationError[], part: string): Error {
  const { instancePath, message, params } = mismatch;
  const where = part + instancePath.replaceAll('/', '.');
  if (params.additionalProperty)
    return invalidRequest(`${where} has the unknown member ${JSON.stringify(params.additionalProperty)}`);
  return invalidRequest(
    params.allowedValues ? `${where} must be one of ${params.allowedValues}` : `${where} ${message}`,
  );
}
