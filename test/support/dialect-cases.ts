// The cases in test/dialect/cases. A case is one line of SQL, and under it what PostgreSQL 15 answers, as comments.
// After the SQL, `-- with [...]` gives parameters, and `-- roughly` rounds fractions to 12 digits.
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import pg from 'pg';

const FOLDER = new URL('../../../test/dialect/cases/', import.meta.url);
const ANSWER = '--> ';

export const CASE_FILES = readdirSync(FOLDER).map((name) => ({ name, path: fileURLToPath(new URL(name, FOLDER)) }));

/** The file's lines in order. Only SQL has an `answer`. */
export function readCases(path) {
  const cases = [];
  for (const line of readFileSync(path, 'utf8').trimEnd().split('\n')) {
    if (line.startsWith(ANSWER)) cases.at(-1).answer.push(line.slice(ANSWER.length));
    else cases.push(line === '' || line.startsWith('--') ? { line } : { line, answer: [] });
  }
  return cases;
}

export function casesText(cases) {
  return `${cases.flatMap(({ line, answer = [] }) => [line, ...answer.map((text) => ANSWER + text)]).join('\n')}\n`;
}

const typeNames = new Map(Object.entries(pg.types.builtins).map(([name, oid]) => [oid, name.toLowerCase()]));
const typeName = (oid) => typeNames.get(oid) ?? oid;
const AS_TEXT = { getTypeParser: () => String };

/** The parameters' types, the columns' labels and types, and the rows as text. An error is its SQLSTATE's class. */
export async function answerOf(client, line) {
  const [, given] = / -- with (.*)$/.exec(line) ?? [];
  const cell = (text) => {
    if (text === null) return 'NULL';
    return line.endsWith('-- roughly') && /^-?\d+\.\d+$/.test(text)
      ? Number(Number(text).toPrecision(12))
      : JSON.stringify(text).slice(1, -1);
  };
  const described = [];
  const note = ({ dataTypeIDs }) => described.push(`parameters ${dataTypeIDs.map(typeName).join(', ')}`);
  client.connection.on('parameterDescription', note);
  try {
    if (given) await describe(client, line);
    const { fields, rows } = await client.query({
      text: line,
      values: given && JSON.parse(given),
      rowMode: 'array',
      types: AS_TEXT,
    });
    if (fields.length === 0) return [];
    const heading = fields.map(({ name, dataTypeID }) => `${name}:${typeName(dataTypeID)}`);
    return [...described, ...[heading, ...rows.map((row) => row.map(cell))].map((cells) => `${cells.join(' | ')};`)];
  } catch (error) {
    return Object.assign([`error ${error.code?.slice(0, 2)}`], { reason: error.message });
  } finally {
    client.connection.off('parameterDescription', note);
  }
}

function describe(client, text) {
  return new Promise((resolve, reject) => {
    client.query({
      submit(connection) {
        connection.parse({ text });
        connection.describe({ type: 'S' });
        connection.sync();
      },
      handleRowDescription() {},
      handleError: reject,
      handleReadyForQuery: resolve,
    });
  });
}

/** A report on each case to which the client's server gives another answer than the file has. */
export async function differences(client, path) {
  const found = [];
  for (const { line, answer } of readCases(path)) {
    const given = answer && (await answerOf(client, line));
    if (given && given.join('\n') !== answer.join('\n')) {
      found.push(
        [line, `  expected ${answer.join(' ')}`, `  got      ${given.join(' ')} ${given.reason ?? ''}`].join('\n'),
      );
    }
  }
  return found;
}
