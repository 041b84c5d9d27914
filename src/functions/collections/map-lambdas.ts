import { datatypeMismatch } from '../../errors/conditions/calls.ts';
import type { Expr } from '../../plan/expr.ts';
import { castMayGiveNull } from '../../types/castability.ts';
import { widerType } from '../../types/coercion.ts';
import { type DataType, mapType, typeName } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import { typeOfFirst } from '../coerce.ts';
import { defineScalar, overload } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { ANY_MAP, LAMBDA } from '../type-classes.ts';
import { identityFor, mapMakerFor } from './members.ts';
import { asMap, castKeys, coercePredicate, requireKeyType } from './typing.ts';

function keyAndValue([map]: readonly Expr[]): DataType[] {
  return [asMap(map).key, asMap(map).value];
}

export const transformKeys = defineScalar({
  name: 'transform_keys',
  parameters: ['map', 'function'],
  summary: 'Replaces each key with what a lambda gives for the key and its value.',
  examples: [{ sql: "SELECT transform_keys(map('tea', 3), (k, v) -> upper(k))", result: '{"TEA":3}' }],
  overloads: [
    overload({
      args: [ANY_MAP, LAMBDA],
      lambdaParameters: keyAndValue,
      returns: ([map, lambda], binder) => ({ ...asMap(map), key: requireKeyType(lambda.type, binder) }),
      prepare(call) {
        const makeMap = mapMakerFor(call);
        return ({ keys, values }, apply) =>
          makeMap(
            keys.map((key, i) => apply(key, values[i])),
            values,
          );
      },
    }),
  ],
});

export const transformValues = defineScalar({
  name: 'transform_values',
  parameters: ['map', 'function'],
  summary: 'Replaces each value with what a lambda gives for its key and the value.',
  examples: [{ sql: "SELECT transform_values(map('tea', 3), (k, v) -> v * 2)", result: '{"tea":6}' }],
  overloads: [
    overload({
      args: [ANY_MAP, LAMBDA],
      lambdaParameters: keyAndValue,
      returns: ([map, lambda]) => mapType(asMap(map).key, lambda.type, lambda.nullable),
      run: ({ keys, values }, apply) => ({ keys, values: keys.map((key, i) => apply(key, values[i])) }),
    }),
  ],
});

export const mapFilter = defineScalar({
  name: 'map_filter',
  parameters: ['map', 'predicate'],
  summary: 'The entries for whose key and value a lambda is true.',
  examples: [{ sql: "SELECT map_filter(map('tea', 3, 'jam', 5), (k, v) -> v > 4)", result: '{"jam":5}' }],
  overloads: [
    overload({
      args: [ANY_MAP, LAMBDA],
      lambdaParameters: keyAndValue,
      coerce: coercePredicate,
      returns: typeOfFirst,
      run({ keys, values }, holds) {
        const kept = keys.map((key, i) => holds(key, values[i]) === true);
        return { keys: keys.filter((_, i) => kept[i]), values: values.filter((_, i) => kept[i]) };
      },
    }),
  ],
});

function commonKey([left, right]: readonly Expr[], binder: Binder): DataType {
  const [a, b] = [asMap(left).key, asMap(right).key];
  const key = widerType(a, b, binder.settings.ansi);
  if (key && !castMayGiveNull(a, key) && !castMayGiveNull(b, key)) return key;
  const problem = `keys of ${typeName(a)} and of ${typeName(b)} have no type that holds them all`;
  throw datatypeMismatch.variant('MAP_ZIP_WITH_DIFF_TYPES', 'map_zip_with', problem);
}

export const mapZipWith = defineScalar({
  name: 'map_zip_with',
  parameters: ['left', 'right', 'function'],
  summary: 'Merges two maps: a lambda receives each key of either and its two values, NULL where one is missing.',
  examples: [
    {
      sql: "SELECT map_zip_with(map('tea', 3), map('tea', 4, 'jam', 5), (k, a, b) -> a + b)",
      result: '{"jam":null,"tea":7}',
    },
  ],
  overloads: [
    overload({
      args: [ANY_MAP, ANY_MAP, LAMBDA],
      lambdaParameters: (args, _position, _count, binder) => [
        commonKey(args, binder),
        asMap(args[0]).value,
        asMap(args[1]).value,
      ],
      coerce: (args, binder) => args.map((arg, i) => (i < 2 ? castKeys(arg, commonKey(args, binder), binder) : arg)),
      returns: ([left, , lambda]) => mapType(asMap(left).key, lambda.type, lambda.nullable),
      prepare(call) {
        const identify = identityFor(asMap(call).key);
        return (left, right, apply) => {
          const entries = new Map<unknown, Datum[]>();
          for (const [side, { keys, values }] of [left, right].entries()) {
            keys.forEach((key, i) => {
              const entry = entries.get(identify(key)) ?? [key, null, null];
              entries.set(identify(key), entry.with(side + 1, values[i]));
            });
          }
          const merged = [...entries.values()];
          return { keys: merged.map(([key]) => key), values: merged.map(([key, a, b]) => apply(key, a, b)) };
        };
      },
    }),
  ],
});
