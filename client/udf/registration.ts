import type { CreateFunction } from '../../src/plan/unresolved/definition.ts';
import { illegalArgument } from '../errors.ts';
import { parseName } from '../names.ts';
import type { Connection } from '../transport/connection.ts';
import {
  callable,
  optionsOf,
  type Returning,
  returnTypeOf,
  type UdfOptions,
  type UserDefinedFunction,
  udf,
} from './functions.ts';
import type { UserFunction } from './source.ts';

/** A `shared` function is seen by every session, and kept in the data folder. */
export type RegisterOptions = UdfOptions & Readonly<{ shared?: boolean; comment?: string }>;

/** `spark.udf`, and `spark.udtf`. */
export class UDFRegistration {
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** Lets SQL call the function by this name, in the place of any that had it. Later queries wait for that. */
  register(name: string, fn: UserDefinedFunction, options?: RegisterOptions): UserDefinedFunction;
  register(name: string, fn: UserFunction, ...returning: Returning<RegisterOptions>): UserDefinedFunction;
  register(
    name: string,
    fn: UserFunction | UserDefinedFunction,
    ...returning: Returning<RegisterOptions>
  ): UserDefinedFunction {
    const isDefined = typeof fn === 'function' && 'definition' in fn;
    const options = optionsOf(returning);
    if (isDefined && (returnTypeOf(returning) !== undefined || options.values)) {
      throw illegalArgument(`${name} has its return type and values already.`);
    }
    const { definition } = isDefined ? fn : udf(fn, ...returning);
    const command: CreateFunction = {
      kind: 'createFunction',
      name: parseName(name),
      temporary: !options.shared,
      onExisting: 'replace',
      parameters: [],
      returns: definition.returns,
      body: { language: 'javascript', text: definition.source, whole: true, form: definition.form },
      deterministic: options.deterministic ?? definition.deterministic,
      comment: options.comment,
    };
    this.#connection.inBackground({ command });
    return callable(name, { ...definition, deterministic: command.deterministic });
  }
}
