import type { Block } from '../emit/block.ts';
import { unlessNull } from '../emit/branches.ts';
import { bind, Code, joinCode, js, NEVER, or } from '../emit/code.ts';
import {
  asPresent,
  datumOf,
  datumOrNull,
  type Form,
  fromDatumOrNull,
  general,
  typed,
  type Value,
} from '../emit/value.ts';
import { internalError } from '../errors/conditions/general.ts';
import { implementationOf } from '../functions/registry.ts';
import type { EmitSite, Emitted, LazyValue, ScalarImplementation } from '../functions/scalar.ts';
import type { DataType } from '../types/data-type.ts';

/** Emits one scalar call: the NULL guard, then the function's inline code or a call of its kernel. */
export function emitCall(lazyArgs: readonly LazyValue[], site: EmitSite): Value {
  const { call, block } = site;
  const implementation = implementationOf(call);
  if (implementation.emitLazy) return settle(implementation.emitLazy(lazyArgs, site), call.type, block);
  const args = lazyArgs.map((arg) => arg(block));
  if (implementation.nulls === 'handle') return emitBody(implementation, args, site);
  const anyNull = or(...new Set(args.map(({ isNull }) => isNull)));
  return unlessNull(block, anyNull, call.type, (present) =>
    emitBody(implementation, args.map(asPresent), { ...site, block: present }),
  );
}

function emitBody(implementation: ScalarImplementation, args: readonly Value[], site: EmitSite): Value {
  const { call, block } = site;
  const inline = implementation.emit?.(args, site);
  if (inline) return settle(inline, call.type, block);
  const kernel = implementation.run ?? implementation.prepare?.(call);
  if (!kernel) throw internalError(`${call.name} has no kernel for these arguments`);
  const datums = args.map(implementation.nulls === 'handle' ? datumOrNull : datumOf);
  const result = js`${bind(kernel, 'kernel')}(${joinCode(datums)})`;
  return call.nullable ? fromDatumOrNull(result, call.type, block) : settle(result, call.type, block);
}

/** Puts each part of a result in a constant, so that it can be used any number of times. */
export function settle(emitted: Emitted, type: DataType, block: Block): Value {
  const form: Form & Partial<Pick<Value, 'isNull'>> = emitted instanceof Code ? general(emitted) : emitted;
  const isNull = block.constant('isNull', form.isNull ?? NEVER);
  // A stored array or struct keeps its own datum, once something has asked for it.
  if (form.form === 'general' && (form.elements || form.field)) return typed(form, type, isNull);
  if (form.form !== 'utf8') return typed({ ...form, code: block.constant('value', form.code) }, type, isNull);
  const bytes = block.constant('bytes', form.bytes);
  const [start, end] = [block.constant('start', form.start), block.constant('end', form.end)];
  return typed({ ...form, bytes, start, end }, type, isNull);
}
