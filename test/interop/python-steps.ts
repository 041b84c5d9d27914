// Runs the client's steps on stand-ins that write down each call as a line of PySpark.
import { join } from 'node:path';
import { contextOf } from '../client/steps/step.ts';

const SOURCE = Symbol('Python source');

/** The methods whose last argument, if it is an object, is a dict. For the others it holds keyword arguments. */
const TAKE_DICTS = new Set(['agg', 'withColumns', 'withColumnsRenamed', 'sql', 'from_json']);

/** A function for each step, which test/interop/recipes.py runs. */
export async function pythonSteps(steps, folder: string): Promise<string> {
  const functions = [];
  for (const [i, [name, step]] of Object.entries(steps).entries()) {
    const lines = await record(step, join(folder, String(i)));
    functions.push([`@step(${JSON.stringify(name)})`, 'def _(spark):', ...lines].join('\n'));
  }
  return functions.join('\n\n');
}

async function record(step, folder) {
  const lines = [];
  let indent = '    ';
  const assign = (source) => {
    const name = `v${lines.length}`;
    lines.push(`${indent}${name} = ${source}`);
    return standIn(name);
  };

  /** A value that is already in a variable, or a member of one that may yet be called. */
  function standIn(source, owner?, member?) {
    const invoke = (args) => {
      const last = args.at(-1);
      const isDict =
        isObject(last) && (TAKE_DICTS.has(member) || (['replace', 'fillna'].includes(member) && args.length === 1));
      const keywords = isObject(last) && !isDict ? Object.entries(args.pop()) : [];
      if (isDict) args.push(new Map(Object.entries(args.pop())));
      const list = [...args.map(python), ...keywords.map(([key, value]) => `${key}=${python(value)}`)];
      if (!member) return assign(`${source}(${list.join(', ')})`);
      return assign(`call(${[owner, JSON.stringify(member), ...list].join(', ')})`);
    };
    return new Proxy(function anything() {}, {
      get: (_, key) =>
        key === SOURCE ? source : key === 'then' ? undefined : standIn(`${source}.${key}`, source, key),
      apply: (_, __, args) => invoke(args),
      construct: (_, args) => invoke(args),
    });
  }

  function python(value) {
    if (value?.[SOURCE]) return value[SOURCE];
    if (value === null || typeof value === 'boolean') return { null: 'None', true: 'True', false: 'False' }[value];
    if (Number.isNaN(value)) return 'float("nan")';
    if (value instanceof Date) return `datetime.fromisoformat("${value.toISOString().replace('Z', '+00:00')}")`;
    if (value instanceof Uint8Array) return `bytearray([${value}])`;
    if (value instanceof Map) return `{${[...value].map((entry) => entry.map(python).join(': ')).join(', ')}}`;
    if (Array.isArray(value)) return `[${value.map(python).join(', ')}]`;
    if (isObject(value)) return `Row(**${python(new Map(Object.entries(value)))})`;
    return typeof value === 'function' ? define(value) : JSON.stringify(value);
  }

  function define(body) {
    const name = `f${lines.length}`;
    const parameters = Array.from({ length: body.length }, (_, i) => `${name}_${i}`);
    lines.push(`${indent}def ${name}(${parameters.join(', ')}):`);
    indent += '    ';
    const result = python(body(...parameters.map((parameter) => standIn(parameter))));
    lines.push(`${indent}return ${result}`);
    indent = indent.slice(4);
    return name;
  }

  const library = {
    functions: standIn('F'),
    types: standIn('T'),
    Window: standIn('Window'),
    StorageLevel: standIn('StorageLevel'),
  };
  const context = contextOf(standIn('spark'), folder, library);
  Object.assign(context, {
    parts: (name) => assign(`parts(${python(join(folder, name))})`),
    failure: (action) => assign(`failure(${define(action)})`),
    either: (_, source, ...inputs) => assign(source.replace(/\$(\d)/g, (_, i) => python(inputs[i - 1]))),
    now: (frame) => assign(`Settled(answer(${python(frame)}))`),
  });
  const result = python(await step(context));
  return [...lines, `    return ${result}`];
}

function isObject(value) {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}
