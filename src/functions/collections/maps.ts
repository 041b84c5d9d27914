import { invalidParameterValue } from '../../errors/conditions/calls.ts';
import { literal } from '../../plan/expr.ts';
import { regexCompiler, splitAround } from '../../runtime/regex/matching.ts';
import { arrayType, field, mapType, STRING, structType } from '../../types/data-type.ts';
import type { MapDatum } from '../../types/datum.ts';
import { anyNullable, coerce } from '../coerce.ts';
import { defineScalar, overload } from '../scalar.ts';
import { ANY, ANY_ARRAY, ANY_MAP } from '../type-classes.ts';
import { concatenate, mapMakerFor } from './members.ts';
import { arrayOf, asArray, asMap, type List, MAP_OR_NULL, requireKeyType, structElement } from './typing.ts';

export const mapKeys = defineScalar({
  name: 'map_keys',
  parameters: ['map'],
  summary: 'The keys, as an array.',
  examples: [{ sql: "SELECT map_keys(map('tea', 3, 'jam', 5))", result: '["tea","jam"]' }],
  overloads: [
    overload({
      args: [MAP_OR_NULL],
      returns: ([map]) => arrayType(asMap(map).key),
      nullable: anyNullable,
      run: ({ keys }) => keys,
    }),
  ],
});

export const mapValues = defineScalar({
  name: 'map_values',
  parameters: ['map'],
  summary: 'The values, as an array in the order of `map_keys`.',
  examples: [{ sql: "SELECT map_values(map('tea', 3, 'jam', 5))", result: '[3,5]' }],
  overloads: [
    overload({
      args: [MAP_OR_NULL],
      returns: ([map]) => arrayType(asMap(map).value),
      nullable: anyNullable,
      run: ({ values }) => values,
    }),
  ],
});

export const mapEntries = defineScalar({
  name: 'map_entries',
  parameters: ['map'],
  summary: 'The entries, as an array of structs with the fields `key` and `value`.',
  examples: [{ sql: "SELECT map_entries(map('tea', 3))", result: '[{"key":"tea","value":3}]' }],
  overloads: [
    overload({
      args: [MAP_OR_NULL],
      returns([map]) {
        const { key, value, valueContainsNull } = asMap(map);
        return arrayType(structType([field('key', key, false), field('value', value, valueContainsNull)]), false);
      },
      nullable: anyNullable,
      run: ({ keys, values }) => keys.map((key, i) => [key, values[i]]),
    }),
  ],
});

export const mapContainsKey = defineScalar({
  name: 'map_contains_key',
  parameters: ['map', 'key'],
  summary: 'Whether the map has the key.',
  examples: [{ sql: "SELECT map_contains_key(map('tea', 3), 'jam')", result: 'false' }],
  overloads: [
    overload({
      args: [ANY_MAP, ANY],
      rewrite: ([map, key], binder) => binder.call('array_contains', [binder.call('map_keys', [map]), key]),
    }),
  ],
});

export const mapFromArrays = defineScalar({
  name: 'map_from_arrays',
  parameters: ['keys', 'values'],
  summary: 'Makes a map from an array of keys and an equally long array of values.',
  examples: [{ sql: "SELECT map_from_arrays(array('jam', 'tea'), array(5, 3))", result: '{"jam":5,"tea":3}' }],
  overloads: [
    overload({
      args: [ANY_ARRAY, ANY_ARRAY],
      returns: ([keys, values], binder) =>
        mapType(requireKeyType(asArray(keys).element, binder), asArray(values).element, asArray(values).containsNull),
      nullable: anyNullable,
      prepare(call) {
        const makeMap = mapMakerFor(call);
        return (keys, values) => {
          if (keys.length === values.length) return makeMap(keys, values);
          throw invalidParameterValue(call.name, `there are ${keys.length} keys and ${values.length} values`);
        };
      },
    }),
  ],
});

function fromEntries(makeMap: ReturnType<typeof mapMakerFor>, entries: readonly List[]): MapDatum {
  const keys = entries.map(([key]) => key);
  const values = entries.map(([, value = null]) => value);
  return makeMap(keys, values);
}

export const mapFromEntries = defineScalar({
  name: 'map_from_entries',
  parameters: ['entries'],
  summary: 'Makes a map from an array of structs that each hold a key and a value. NULL if one of them is.',
  examples: [{ sql: "SELECT map_from_entries(array(struct('tea', 3)))", result: '{"tea":3}' }],
  overloads: [
    overload({
      args: [arrayOf<List>('pairs', (element) => element.kind === 'struct' && element.fields.length === 2)],
      returns([entries], binder) {
        const [key, value] = structElement(entries).fields;
        return mapType(requireKeyType(key.type, binder), value.type, value.nullable);
      },
      prepare(call) {
        const makeMap = mapMakerFor(call);
        return (entries) => (entries.every((entry) => entry !== null) ? fromEntries(makeMap, entries) : null);
      },
    }),
  ],
});

export const mapConcat = defineScalar({
  name: 'map_concat',
  parameters: ['maps'],
  summary: 'The entries of all the maps. By default a key that occurs twice is an error.',
  examples: [{ sql: "SELECT map_concat(map('jam', 5), map('tea', 3))", result: '{"jam":5,"tea":3}' }],
  overloads: [
    overload({
      args: [],
      rest: ANY_MAP,
      coerce,
      returns: ([first]) => first?.type ?? mapType(STRING, STRING),
      nullable: anyNullable,
      prepare(call) {
        const makeMap = mapMakerFor(call);
        return (...maps) => {
          const [keys, values] = [maps.map((map) => map.keys), maps.map((map) => map.values)];
          return makeMap(concatenate(call.name, keys), concatenate(call.name, values));
        };
      },
    }),
  ],
});

export const strToMap = defineScalar({
  name: 'str_to_map',
  parameters: ['text', 'pairDelim', 'keyValueDelim'],
  summary: 'Splits text into entries, and each entry into its key and value. Both delimiters are regular expressions.',
  examples: [{ sql: "SELECT str_to_map('jam=5;tea', ';', '=')", result: '{"jam":"5","tea":null}' }],
  overloads: [
    overload({
      args: [STRING, STRING, STRING],
      defaults: [literal(',', STRING), literal(':', STRING)],
      returns: mapType(STRING, STRING),
      nullable: anyNullable,
      prepare(call) {
        const makeMap = mapMakerFor(call);
        const [compileOuter, compileInner] = [regexCompiler(call.name), regexCompiler(call.name)];
        return (text, outer, inner) => {
          const entries = splitAround(compileOuter(outer), text, -1);
          return fromEntries(
            makeMap,
            entries.map((entry) => splitAround(compileInner(inner), entry, 2)),
          );
        };
      },
    }),
  ],
});
