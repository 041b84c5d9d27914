// SQL and JSON plans. Every input is parsed and analyzed, and some of the queries that get that far are run.
import { readdirSync, readFileSync } from 'node:fs';
import { functionsByFamily } from '../../../src/functions/registry.ts';
import { validPlan } from '../../../src/plan/validation/command.ts';
import { startEngine } from '../../../src/session/engine.ts';
import { tokenize } from '../../../src/sql/lexer.ts';
import { parseExpression, parseQuery } from '../../../src/sql/parser.ts';
import { scratchFolder } from '../../support/server.ts';
import { SAMPLES } from '../../support/statement-samples.ts';

const RUN_ONE_IN = 10;
const FOLDER = new URL('../../../../test/queries/', import.meta.url);
const read = (path) => readFileSync(new URL(path, FOLDER), 'utf8');

const EDGES = [
  'NULL',
  '0',
  '-1',
  '2147483647',
  '9223372036854775807',
  '1e308',
  '0.5',
  "''",
  "'😀'",
  "X'ff'",
  'true',
  'array()',
  'map()',
  '__proto__',
  '`constructor`',
  '*',
  '$1',
  "'",
  '/*',
  '\0',
];

const CASES = readdirSync(new URL('cases', FOLDER))
  .flatMap((file) => read(`cases/${file}`).split('\n\n'))
  .map((block) => block.replace(/^--.*$/gm, '').trim());
const EXAMPLES = [...functionsByFamily.values()].flat().flatMap(({ examples }) => examples.map(({ sql }) => sql));

function attempts(texts, convert) {
  return texts.flatMap((text) => {
    try {
      return [convert(text)];
    } catch {
      // Some cases are there for their syntax errors.
      return [];
    }
  });
}

async function openFuzzer(make, commandsOf) {
  const engine = await startEngine({ threads: 2, memoryLimit: 2 ** 29, roots: [scratchFolder()] });
  const sessions = [engine.openSession(), engine.openSession()];
  for (const session of sessions) await session.sql(`${read('tables.sql')}; SET statement_timeout = 2000`);
  await sessions[1].sql('SET dialect = postgres');
  return {
    make,
    async run(input, random) {
      const session = sessions[Number(random.oneIn(5))];
      for (const command of commandsOf(input, session)) {
        await session.describe(command);
        if (command.statement.kind !== 'query' || !random.oneIn(RUN_ONE_IN)) continue;
        for await (const _ of (await session.execute(command)).chunks) break;
      }
    },
    close: () => engine.close(),
  };
}

export function sql() {
  const tokensOf = (text) => tokenize(text, {}).map(({ start, end }) => text.slice(start, end));
  const groups = [attempts(CASES, tokensOf), attempts(EXAMPLES, tokensOf)];
  const words = [...groups.flat(2), ...SAMPLES.flat()];
  const isValue = (word) => /^['\d]/.test(word);
  const values = words.filter(isValue);
  const make = (random) => {
    const tokens = random.pick(random.oneIn(10) ? SAMPLES : random.pick(groups));
    if (random.oneIn(2)) return random.edit(tokens, () => random.pick(random.oneIn(3) ? EDGES : words)).join(' ');
    // Changing only values keeps the syntax, so these reach further.
    return tokens
      .map((word) => (isValue(word) && random.oneIn(3) ? random.pick(random.pick([EDGES, values])) : word))
      .join(' ');
  };
  return openFuzzer(make, (text, session) => session.parse(text));
}

function dataFramePlans() {
  const [input, one, name] = [parseQuery('TABLE pets'), parseExpression('1'), parseExpression('name')];
  const field = { name: 'a', type: { kind: 'array', element: { kind: 'int' }, containsNull: true }, nullable: true };
  return [
    { kind: 'localRows', schema: [field], rows: [[['1', null]], [null]] },
    { kind: 'fillNa', input, value: one, columns: ['kg'] },
    { kind: 'fillNa', input, values: [['kg', one]] },
    { kind: 'dropNa', input, minPresent: 2 },
    { kind: 'replace', input, replacements: [[one, one]] },
    { kind: 'summary', input, statistics: ['count', '50%'] },
    { kind: 'sql', text: 'SELECT ?, :a', args: [one], namedArgs: [['a', one]] },
    { kind: 'toDF', input, names: [...'abcde'] },
    { kind: 'tail', input, count: one },
    { kind: 'sample', input, lowerBound: 0, upperBound: 0.5, seed: 1, withReplacement: true },
    { kind: 'repartition', input, count: 2, by: [name], shuffle: true },
    { kind: 'renameColumns', input, renames: [['id', 'key']] },
    { kind: 'deduplicate', input, columns: ['kind'] },
    { kind: 'withColumns', input, columns: [{ name: 'n', value: { kind: 'sqlExpression', text: 'kg + 1' } }] },
    { kind: 'aggregate', input, groupBy: [name], expressions: [], keysFirst: true, ofEachNumber: 'sum' },
  ];
}

/** Every place in a JSON value, as its holder and key. */
function placesIn(holder) {
  if (holder === null || typeof holder !== 'object') return [];
  return Object.keys(holder).flatMap((key) => [[holder, key], ...placesIn(holder[key])]);
}

export function plans() {
  const asText = (plan) => JSON.stringify(plan, (key, value) => (key === 'position' ? undefined : value));
  const groups = [attempts(CASES, parseQuery), attempts(EXAMPLES, parseQuery), dataFramePlans()].map((group) =>
    group.map(asText),
  );
  const nameOf = (key) => (/^\d/.test(key) ? '' : key);
  const places = groups.flat().flatMap((text) => placesIn(JSON.parse(text)));
  const seen = new Map();
  for (const [holder, key] of places)
    seen.set(nameOf(key), (seen.get(nameOf(key)) ?? new Set()).add(asText(holder[key])));
  const choices = new Map([...seen].map(([name, texts]) => [name, [...texts]]));
  const odd = [undefined, undefined, null, [], [], {}, '', '__proto__', -1, 0, 0.5, 1e300, true, false];
  const make = (random) => {
    const plan = JSON.parse(random.pick(random.pick(groups)));
    do {
      const [holder, key] = random.pick(placesIn(plan));
      const others = choices.get(nameOf(key));
      holder[key] = others && !random.oneIn(3) ? JSON.parse(random.pick(others)) : structuredClone(random.pick(odd));
    } while (random.oneIn(3));
    return JSON.stringify(plan);
  };
  return openFuzzer(make, (text) => [{ statement: { kind: 'query', query: validPlan(JSON.parse(text)) } }]);
}
