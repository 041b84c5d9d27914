import { field, INT } from '../../types/data-type.ts';
import { asArray, asMap, type List, STRUCT_ARRAY, structElement, TYPED_ARRAY } from '../collections/typing.ts';
import { defineGenerator, type GeneratorFunction, type GeneratorOverload, generatorOverload } from '../generator.ts';
import type { Example } from '../signature.ts';
import { ANY_MAP } from '../type-classes.ts';

/** Defines a generator and its `_outer` form. */
function withOuterForm(definition: Omit<GeneratorFunction, 'kind'>, outerExample: Example): GeneratorFunction[] {
  const { name } = definition;
  const summary = `As \`${name}\`, but an empty or NULL input gives one row of NULLs.`;
  return [
    defineGenerator(definition),
    defineGenerator({ ...definition, name: `${name}_outer`, outer: true, summary, examples: [outerExample] }),
  ];
}

function exploding(numbered: boolean): GeneratorOverload[] {
  const position = numbered ? [field('pos', INT, false)] : [];
  const output = (...columns: List[]): List[] => (numbered ? [columns[0].map((_, i) => i), ...columns] : columns);
  return [
    generatorOverload({
      args: [TYPED_ARRAY],
      unnests: true,
      columns: ([array]) => [...position, field('col', asArray(array).element, asArray(array).containsNull)],
      prepare: () => (array) => array && output(array),
    }),
    generatorOverload({
      args: [ANY_MAP],
      columns([map]) {
        const { key, value, valueContainsNull } = asMap(map);
        return [...position, field('key', key, false), field('value', value, valueContainsNull)];
      },
      prepare: () => (map) => map && output(map.keys, map.values),
    }),
  ];
}

export const explode = withOuterForm(
  {
    name: 'explode',
    parameters: ['collection'],
    summary: 'A row for each element of an array, in the column `col`, or each entry of a map, in `key` and `value`.',
    examples: [{ sql: 'SELECT explode(array(5, 6))', result: '5\n6' }],
    overloads: exploding(false),
  },
  { sql: 'SELECT explode_outer(array())', result: 'NULL' },
);

export const posexplode = withOuterForm(
  {
    name: 'posexplode',
    parameters: ['collection'],
    summary: 'As `explode`, after a column `pos` that counts from 0.',
    examples: [{ sql: "SELECT posexplode(array('a', 'b'))", result: '0\ta\n1\tb' }],
    overloads: exploding(true),
  },
  { sql: 'SELECT posexplode_outer(array())', result: 'NULL\tNULL' },
);

export const inline = withOuterForm(
  {
    name: 'inline',
    parameters: ['input'],
    summary: 'A row for each struct in an array, with a column for each field.',
    examples: [{ sql: "SELECT inline(array(struct('tea', 3), struct('jam', 5)))", result: 'tea\t3\njam\t5' }],
    overloads: [
      generatorOverload({
        args: [STRUCT_ARRAY],
        columns: ([structs]) =>
          structElement(structs).fields.map(({ name, type, nullable }) =>
            field(name, type, nullable || asArray(structs).containsNull),
          ),
        prepare({ args }) {
          const { fields } = structElement(args[0]);
          return (structs) => structs && fields.map((_, i) => structs.map((struct) => struct?.[i] ?? null));
        },
      }),
    ],
  },
  { sql: 'SELECT inline_outer(CAST(NULL AS ARRAY<STRUCT<price: INT>>))', result: 'NULL' },
);
