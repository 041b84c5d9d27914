// A function in JavaScript becomes a definition like any other. Each form rewrites to one scalar call of its script:
// an aggregate's is given its group as a list, and a table function's gives a list of rows to `inline`.
import { createHash } from 'node:crypto';
import { invalidUdf } from '../../errors/conditions/udf.ts';
import type { FunctionDefinition } from '../../functions/registry.ts';
import type { Binder, Parameter } from '../../functions/signature.ts';
import { ANY, ANY_STRUCT } from '../../functions/type-classes.ts';
import { type Call, type Expr, literal, type Script, type ScriptHost } from '../../plan/expr.ts';
import { givesRows, type JavaScriptFunction, SCRIPT_FORMS } from '../../plan/unresolved/script.ts';
import { arrayType, STRING } from '../../types/data-type.ts';

type Arguments = Readonly<{ args: readonly Parameter[]; rest?: Parameter }>;

export function scriptDefinition(name: string, written: JavaScriptFunction, host: ScriptHost): FunctionDefinition {
  checkScript(name, written);
  const { form, source, returns, parameters, deterministic = true } = written;
  const id = createHash('sha256')
    .update(JSON.stringify([name, form, source, deterministic]))
    .digest('base64');
  const script: Script = { id, name, form, source, deterministic, host };
  const type = givesRows(form) ? arrayType(returns, false) : returns;
  const callOf = (args: readonly Expr[], { settings }: Binder): Call => ({
    kind: 'call',
    name: `js:${name}`,
    overload: 0,
    script,
    args,
    settings,
    type,
    nullable: true,
  });
  const generate = (args: readonly Expr[], binder: Binder): Expr => binder.call('inline', [callOf(args, binder)]);
  const declared: Arguments = parameters ? { args: parameters.map(({ type }) => type) } : { args: [], rest: ANY };
  const define = (
    kind: FunctionDefinition['kind'],
    takes: Arguments,
    rewrite: (args: readonly Expr[], binder: Binder) => Expr,
  ): FunctionDefinition =>
    ({
      kind,
      name: `js:${name}`,
      parameters: parameters?.map((parameter) => parameter.name) ?? [],
      summary: '',
      examples: [],
      display: (labels: readonly string[]) => `${name}(${labels.join(', ')})`,
      overloads: [{ ...takes, rewrite }],
    }) as FunctionDefinition;

  switch (form) {
    case 'row':
    case 'vectorized':
      return define('scalar', declared, callOf);
    case 'table':
      return define('generator', declared, generate);
    case 'batch':
      return define('generator', { args: [ANY_STRUCT] }, generate);
    case 'frames':
      return define('generator', { args: [ANY, ANY], rest: ANY }, (args, binder) => {
        if (!areKeysAndRows(args)) throw invalidUdf(name, 'it takes pairs of a key and an array of structs');
        return generate(args, binder);
      });
    case 'aggregate':
      return define('aggregate', declared, (args, binder) => {
        const fields = args.flatMap((arg, i) => [literal(`_${i}`, STRING), arg]);
        return callOf([binder.call('collect_list', [binder.call('named_struct', fields)])], binder);
      });
    case 'group':
    case 'partition':
      return define('aggregate', { args: [ANY_STRUCT], rest: ANY }, ([rows, ...keys], binder) =>
        callOf([binder.call('collect_list', [rows]), ...keys.map((key) => binder.call('first', [key]))], binder),
      );
  }
}

function areKeysAndRows(args: readonly Expr[]): boolean {
  const isRows = ({ type }: Expr): boolean => type.kind === 'array' && type.element.kind === 'struct';
  return args.length % 2 === 0 && args.every((arg, i) => i % 2 === 0 || isRows(arg));
}

/** A definition may have come as JSON. */
export function checkScript(name: string, { form, source, returns }: JavaScriptFunction): void {
  if (!SCRIPT_FORMS.includes(form)) throw invalidUdf(name, `its form must be one of ${SCRIPT_FORMS.join(', ')}`);
  if (typeof source !== 'string') throw invalidUdf(name, 'its source must be text');
  if (!returns) throw invalidUdf(name, 'a function in JavaScript must declare what it returns');
  if (givesRows(form) && (returns.kind !== 'struct' || returns.fields.length === 0)) {
    throw invalidUdf(name, 'a function that gives rows must declare their columns');
  }
}
