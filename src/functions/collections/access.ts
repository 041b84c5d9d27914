import { unlessNull } from '../../emit/branches.ts';
import { bind, js } from '../../emit/code.ts';
import { datumOf, elementsOf, fromDatumOrNull, narrow, type Value } from '../../emit/value.ts';
import { invalidArrayIndex, invalidElementAtIndex } from '../../errors/conditions/collections.ts';
import { type Call, type Expr, type Invocation, literal } from '../../plan/expr.ts';
import { canImplicitlyCast } from '../../types/coercion.ts';
import { arrayType, type Field, INT, type StructType, structType } from '../../types/data-type.ts';
import type { Datum, MapDatum } from '../../types/datum.ts';
import { anyNullable } from '../coerce.ts';
import { constantOf } from '../constants.ts';
import { defineScalar, type EmitSite, type LazyValue, overload, type ScalarOverload } from '../scalar.ts';
import type { Binder, SparkWriter } from '../signature.ts';
import { ANY, ANY_ARRAY, ANY_MAP, ANY_STRUCT, INTEGRAL, typeClass } from '../type-classes.ts';
import { fromEitherEnd, fromZero, indexing } from './indexing.ts';
import { finderFor } from './members.ts';
import {
  asMap,
  asStruct,
  castKeys,
  meetingType,
  SMALL_INTEGER,
  STRUCT_ARRAY,
  structElement,
  TYPED_ARRAY,
} from './typing.ts';

function fieldAt({ fields }: StructType, ordinal: Expr): Field {
  return fields[ordinal.kind === 'literal' ? (ordinal.value as number) : 0];
}

/** Spark reads a field by its name, so a struct in which a name repeats is first cast to one whose fields are numbered. */
function fieldInSpark([value]: readonly string[], { args: [holder, ordinal] }: Invocation, spark: SparkWriter): string {
  const inArray = holder.type.kind === 'array';
  const struct = inArray ? structElement(holder) : asStruct(holder);
  const repeats = new Set(struct.fields.map(({ name }) => name.toLowerCase())).size < struct.fields.length;
  const named = repeats ? structType(struct.fields.map((member, i) => ({ ...member, name: `f${i}` }))) : struct;
  const source = repeats ? `CAST(${value} AS ${spark.type(inArray ? arrayType(named) : named)})` : value;
  return spark.inAnyMode(`${source}.${spark.name(fieldAt(named, ordinal).name)}`);
}

function emitField([lazyStruct]: readonly LazyValue[], { call, block }: EmitSite): Value {
  const [struct, ordinal] = [lazyStruct(block), constantOf(call.args[1]) as number];
  if (struct.form === 'general' && struct.field) return struct.field(ordinal, block, struct.isNull);
  return unlessNull(block, struct.isNull, call.type, (present) =>
    fromDatumOrNull(js`${datumOf(struct)}[${bind(ordinal, 'ordinal')}]`, call.type, present),
  );
}

export const getStructField = defineScalar({
  name: 'get_struct_field',
  internal: true,
  parameters: ['struct', 'ordinal'],
  summary: 'Reads `struct.field`, by the position of the field from 0.',
  examples: [{ sql: "SELECT named_struct('price', 3).price", result: '3' }],
  sparkSql: fieldInSpark,
  overloads: [
    overload({
      args: [ANY_STRUCT, INT],
      constants: [1],
      returns: ([struct, ordinal]) => fieldAt(asStruct(struct), ordinal).type,
      nullable: ([struct, ordinal]) => struct.nullable || fieldAt(asStruct(struct), ordinal).nullable,
      emitLazy: emitField,
    }),
  ],
});

export const getArrayStructField = defineScalar({
  name: 'get_array_struct_field',
  internal: true,
  parameters: ['structs', 'ordinal'],
  summary: 'Reads `array.field`: that field of each struct in the array.',
  examples: [{ sql: "SELECT array(named_struct('price', 3), NULL).price", result: '[3,null]' }],
  sparkSql: fieldInSpark,
  overloads: [
    overload({
      args: [STRUCT_ARRAY, INT],
      constants: [1],
      returns: ([structs, ordinal]) => arrayType(fieldAt(structElement(structs), ordinal).type),
      nullable: anyNullable,
      run: (structs, ordinal) => structs.map((struct) => struct?.[ordinal] ?? null),
    }),
  ],
});

const INDEX = typeClass<number>('integral', (type) => type.kind === 'void' || INTEGRAL.accepts(type));

function coerceIndex([array, index]: readonly Expr[], binder: Binder): readonly Expr[] {
  return [array, binder.cast(index, INT)];
}

export const getArrayItem = defineScalar({
  name: 'get_array_item',
  internal: true,
  parameters: ['array', 'index'],
  summary: 'Reads `array[index]`, counting from 0.',
  examples: [{ sql: 'SELECT array(5, 6, 7)[1]', result: '6' }],
  display: ([array, index]) => `${array}[${index}]`,
  sparkSql: ([array, index]) => `${array}[${index}]`,
  overloads: [overload({ args: [TYPED_ARRAY, INDEX], coerce: coerceIndex, ...indexing(fromZero, invalidArrayIndex) })],
});

export const get = defineScalar({
  name: 'get',
  parameters: ['array', 'index'],
  summary: 'The element at `index`, counting from 0, or NULL if there is none.',
  examples: [
    { sql: 'SELECT get(array(5, 6, 7), 2)', result: '7' },
    { sql: 'SELECT get(array(5, 6, 7), 3)', result: 'NULL' },
  ],
  overloads: [overload({ args: [TYPED_ARRAY, INT], ...indexing(fromZero) })],
});

function prepareLookup({ args }: Call): (map: MapDatum, key: Datum) => Datum {
  const find = finderFor(asMap(args[0]).key);
  return ({ keys, values }, key) => values[find(keys, key)] ?? null;
}

export const getMapValue = defineScalar({
  name: 'get_map_value',
  internal: true,
  parameters: ['map', 'key'],
  summary: 'Reads `map[key]`, which is NULL for a missing key.',
  examples: [{ sql: "SELECT map('tea', 3)['tea']", result: '3' }],
  display: ([map, key]) => `${map}[${key}]`,
  sparkSql: ([map, key]) => `${map}[${key}]`,
  overloads: [
    overload({
      args: [ANY_MAP, ANY],
      coerce(args, binder) {
        const [map, key] = args;
        const fits = canImplicitlyCast(key.type, asMap(map).key, binder.settings.ansi);
        return fits ? [map, binder.cast(key, asMap(map).key)] : widenKeys(args, binder);
      },
      returns: ([map]) => asMap(map).value,
      prepare: prepareLookup,
    }),
  ],
});

function widenKeys([map, key]: readonly Expr[], binder: Binder): readonly Expr[] {
  const type = meetingType(asMap(map).key, key.type, binder);
  return [castKeys(map, type, binder), binder.cast(key, type)];
}

function elementAtOverloads(lenient: boolean): ScalarOverload[] {
  return [
    overload({
      args: [TYPED_ARRAY, SMALL_INTEGER],
      coerce: coerceIndex,
      ...indexing(fromEitherEnd, lenient ? undefined : invalidElementAtIndex),
    }),
    overload({
      args: [ANY_MAP, ANY],
      rewrite: (args, binder) => binder.call('get_map_value', widenKeys(args, binder)),
    }),
  ];
}

export const elementAt = defineScalar({
  name: 'element_at',
  parameters: ['collection', 'key'],
  summary:
    'The element at a position counted from 1, or from -1 at the end; or the value of a key in a map. ' +
    'In ANSI mode a position outside the array is an error.',
  examples: [
    { sql: 'SELECT element_at(array(5, 6, 7), -1)', result: '7' },
    { sql: "SELECT element_at(map('tea', 3), 'jam')", result: 'NULL' },
  ],
  overloads: elementAtOverloads(false),
});

export const tryElementAt = defineScalar({
  name: 'try_element_at',
  parameters: ['collection', 'key'],
  summary: 'As `element_at`, but a position outside the array always gives NULL.',
  examples: [{ sql: 'SELECT try_element_at(array(5, 6, 7), 9)', result: 'NULL' }],
  overloads: elementAtOverloads(true),
});

export const arraySize = defineScalar({
  name: 'array_size',
  parameters: ['array'],
  summary: 'The number of elements.',
  examples: [{ sql: 'SELECT array_size(array(5, NULL, 7))', result: '3' }],
  overloads: [
    overload({
      args: [ANY_ARRAY],
      returns: INT,
      emit([array]) {
        const stored = elementsOf(array);
        const length = stored ? js`${stored.end} - ${stored.start}` : js`${datumOf(array)}.length`;
        return narrow(length, { min: 0, max: 2 ** 31 - 1 });
      },
    }),
  ],
});

function sizeOf(array: Expr, binder: Binder): Expr {
  const length = binder.call('array_size', [array]);
  return binder.settings.ansi ? length : binder.call('coalesce', [length, literal(-1, INT)]);
}

export const size = defineScalar({
  name: 'size',
  aliases: ['cardinality'],
  parameters: ['collection'],
  summary: 'The number of elements or entries. Outside ANSI mode the size of NULL is -1.',
  examples: [
    { sql: 'SELECT size(array(5, NULL, 7))', result: '3' },
    { sql: "SELECT size(map('tea', 3))", result: '1' },
  ],
  overloads: [
    overload({ args: [ANY_ARRAY], rewrite: ([array], binder) => sizeOf(array, binder) }),
    overload({ args: [ANY_MAP], rewrite: (args, binder) => sizeOf(binder.call('map_keys', args), binder) }),
  ],
});
