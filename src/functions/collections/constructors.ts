import { type Code, joinCode, js } from '../../emit/code.ts';
import { datumOrNull, type Value } from '../../emit/value.ts';
import { datatypeMismatch, wrongNumArgs } from '../../errors/conditions/calls.ts';
import { type Expr, literal } from '../../plan/expr.ts';
import { arrayType, type Field, field, INT, mapType, STRING, structType, VOID } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import { anyNullable, coerce } from '../coerce.ts';
import { defineScalar, overload } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { ANY, ANY_ARRAY } from '../type-classes.ts';
import { checkArrayLength, mapMakerFor } from './members.ts';
import { asArray, asStruct, type List, requireKeyType, structElement } from './typing.ts';

const evens = <Item>(items: readonly Item[]): Item[] => items.filter((_, i) => i % 2 === 0);
const odds = <Item>(items: readonly Item[]): Item[] => items.filter((_, i) => i % 2 === 1);

function listOf(values: readonly Value[]): Code {
  return js`[${joinCode(values.map(datumOrNull))}]`;
}

function requirePairs(args: readonly Expr[], { calledAs }: Binder): void {
  if (args.length % 2 !== 0) throw wrongNumArgs.variant('WITHOUT_SUGGESTION', calledAs, 'pairs of', args.length);
}

/** The name of the column or field that an expression reads. */
function ownName(expr: Expr): string | undefined {
  if (expr.kind === 'column') return expr.name;
  if (expr.kind !== 'call') return undefined;
  const [source, ordinal] = expr.args;
  if (ordinal?.kind !== 'literal') return undefined;
  if (expr.name === 'get_struct_field') return asStruct(source).fields[ordinal.value as number].name;
  return expr.name === 'get_array_struct_field'
    ? structElement(source).fields[ordinal.value as number].name
    : undefined;
}

export const array = defineScalar({
  name: 'array',
  parameters: ['elements'],
  summary: 'Makes an array of the arguments, in their common type.',
  examples: [{ sql: 'SELECT array(7, NULL, 2.5)', result: '[7.0,null,2.5]' }],
  overloads: [
    overload({
      args: [],
      rest: ANY,
      coerce,
      returns: (args) => arrayType(args[0]?.type ?? VOID, anyNullable(args)),
      nulls: 'handle',
      nullable: false,
      emit: listOf,
    }),
  ],
});

export const map = defineScalar({
  name: 'map',
  parameters: ['keysAndValues'],
  summary: 'Makes a map of keys and values given in turn. A NULL key is an error, and by default so is a repeated one.',
  examples: [{ sql: "SELECT map('tea', 3, 'jam', 5)", result: '{"jam":5,"tea":3}' }],
  overloads: [
    overload({
      args: [],
      rest: ANY,
      coerce(args, binder) {
        requirePairs(args, binder);
        const values = coerce(odds(args), binder);
        return coerce(evens(args), binder).flatMap((key, i) => [key, values[i]]);
      },
      returns: (args, binder) =>
        mapType(requireKeyType(args[0]?.type ?? VOID, binder), args[1]?.type ?? VOID, anyNullable(odds(args))),
      nulls: 'handle',
      nullable: false,
      emit: (args, { call }) => js`${mapMakerFor(call)}(${listOf(evens(args))}, ${listOf(odds(args))})`,
    }),
  ],
});

function fieldName(name: Expr, binder: Binder): Expr {
  const text = name.type.kind === 'string' ? binder.constant(name) : undefined;
  if (typeof text === 'string') return literal(text, STRING);
  const condition = text === null ? 'UNEXPECTED_NULL' : 'CREATE_NAMED_STRUCT_WITHOUT_FOLDABLE_STRING';
  throw datatypeMismatch.variant(condition, binder.calledAs, 'the name of each field must be a constant string');
}

function namedFields(args: readonly Expr[], binder: Binder): Field[] {
  return odds(args).map(({ type, nullable }, i) => field(binder.constant(args[2 * i]) as string, type, nullable));
}

export const namedStruct = defineScalar({
  name: 'named_struct',
  parameters: ['namesAndValues'],
  summary: 'Makes a struct of constant field names and values given in turn.',
  examples: [{ sql: "SELECT named_struct('item', 'tea', 'price', 3)", result: '{"item":"tea","price":3}' }],
  overloads: [
    overload({
      args: [],
      rest: ANY,
      coerce(args, binder) {
        requirePairs(args, binder);
        return args.map((arg, i) => (i % 2 === 0 ? fieldName(arg, binder) : arg));
      },
      returns: (args, binder) => structType(namedFields(args, binder)),
      nulls: 'handle',
      nullable: false,
      emit: (args) => listOf(odds(args)),
    }),
  ],
});

export const struct = defineScalar({
  name: 'struct',
  parameters: ['values'],
  summary: 'Makes a struct. A field takes the name of its column or alias, or else `col1`, `col2` and so on.',
  examples: [{ sql: "SELECT struct('tea', 3)", result: '{"col1":"tea","col2":3}' }],
  overloads: [
    overload({
      args: [],
      rest: ANY,
      rewrite: (args, binder) =>
        binder.call(
          'named_struct',
          args.flatMap((arg, i) => [literal(ownName(arg) ?? `col${i + 1}`, STRING), arg]),
        ),
    }),
  ],
});

export const arrayRepeat = defineScalar({
  name: 'array_repeat',
  parameters: ['element', 'count'],
  summary: 'Makes an array that holds `element` `count` times.',
  examples: [{ sql: "SELECT array_repeat('la', 3)", result: '["la","la","la"]' }],
  overloads: [
    overload({
      args: [ANY, INT],
      returns: ([element]) => arrayType(element.type, element.nullable),
      nulls: 'handle',
      nullable: ([, count]) => count.nullable,
      run(element, count) {
        if (count === null) return null;
        checkArrayLength('array_repeat', count);
        return new Array<Datum>(Math.max(count, 0)).fill(element);
      },
    }),
  ],
});

function zip(...arrays: List[]): List {
  const length = arrays.reduce((longest, elements) => Math.max(longest, elements.length), 0);
  return Array.from({ length }, (_, i) => arrays.map((elements) => elements[i] ?? null));
}

export const arraysZip = defineScalar({
  name: 'arrays_zip',
  parameters: ['arrays'],
  summary: 'Makes one struct for each position of the arrays. Shorter arrays are filled with NULL.',
  examples: [{ sql: "SELECT arrays_zip(array(5, 6), array('a'))", result: '[{"0":5,"1":"a"},{"0":6,"1":null}]' }],
  overloads: [
    overload({
      args: [],
      rest: ANY_ARRAY,
      returns: (args) =>
        arrayType(structType(args.map((arg, i) => field(ownName(arg) ?? String(i), asArray(arg).element))), false),
      nullable: anyNullable,
      run: zip,
    }),
  ],
});
