// Bundles the compiled server into `dist/bin`. Node loads some hundred small modules three times slower than a few
// large ones, which is most of the time that the server and each worker take to start.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { parse, type Token, tokTypes } from 'acorn';
import { build, type Plugin } from 'esbuild';

const BIN = resolve('dist/bin');
const POOL = resolve('dist/src/executor/pool');

const DEFINES_WORK = /\b(defineTask|defineReader|exportToWorkers)\(/;
const NAMES_PRELOAD = /new URL\('([^']+\.js)', import\.meta\.url\)\.href/g;

/** Code for the URL that a module has outside the bundle, so that the files beside it are still found. */
function unbundledUrl(path: string): string {
  return `new URL(${JSON.stringify(relative(BIN, path).replaceAll(sep, '/'))}, import.meta.url).href`;
}

/** The modules that a worker may be asked for by URL. */
function workerModules(): string[] {
  const paths = ['src', 'server'].flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith('.ts') && !file.endsWith('.d.ts'))
      .map((file) => resolve('dist', folder, file.replace(/ts$/, 'js'))),
  );
  const named = paths.flatMap((path) => {
    const source = readFileSync(path, 'utf8');
    const preloads = [...source.matchAll(NAMES_PRELOAD)].map(([, target]) => resolve(dirname(path), target));
    return DEFINES_WORK.test(source) ? [path, ...preloads] : preloads;
  });
  return [...new Set(named)];
}

/** Stands in for `pool/modules.js`. The executor is always needed, so only the other modules are split off. */
function bundledModules(modules: readonly string[]): string {
  const loaders = modules.map((path) => {
    const load = path.startsWith(dirname(POOL)) ? 'undefined' : `import(${JSON.stringify(path)})`;
    return `[${unbundledUrl(path)}, async () => ${load}]`;
  });
  return `
    export const WORKER_ENTRY = new URL('./worker.js', import.meta.url);
    const loaders = new Map([${loaders.join()}]);
    export const loadModule = (url) => loaders.get(url)?.() ?? Promise.reject(new Error(url + ' is not in the bundle'));`;
}

/**
 * Node 20 makes `{ ...a, b }` by cloning `a`, and takes ten times as long if `b` is new to it: each such object gets a
 * hidden class of its own. It clones only a spread that comes first, and spreading null adds nothing.
 */
function withoutCloning(source: string): string {
  const tokens: Token[] = [];
  parse(source, { ecmaVersion: 'latest', sourceType: 'module', onToken: tokens });
  const starts = tokens
    .filter(({ type }, i) => type === tokTypes.ellipsis && tokens[i - 1].type === tokTypes.braceL)
    .map(({ start }) => start);
  return [0, ...starts].map((start, i) => source.slice(start, starts[i])).join('...null, ');
}

function keepingUrls(modules: readonly string[]): Plugin {
  return {
    name: 'keep-urls',
    setup(bundler) {
      bundler.onLoad({ filter: /\.js$/ }, ({ path }) => {
        if (path === join(POOL, 'modules.js')) return { contents: bundledModules(modules) };
        const source = withoutCloning(readFileSync(path, 'utf8')).replaceAll('import.meta.url', unbundledUrl(path));
        const executor = modules.filter(
          (module) => path === join(POOL, 'worker.js') && module.startsWith(dirname(POOL)),
        );
        return { contents: source + executor.map((module) => `\nimport ${JSON.stringify(module)};`).join('') };
      });
    },
  };
}

function bundle(
  entryPoints: Record<string, string>,
  chunkPrefix: string,
  modules: readonly string[],
): Promise<unknown> {
  return build({
    entryPoints,
    outdir: BIN,
    chunkNames: `${chunkPrefix}-[name]-[hash]`,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    plugins: [keepingUrls(modules)],
  });
}

rmSync(BIN, { recursive: true, force: true });
await Promise.all([
  bundle({ firesteel: 'dist/server/cli/main.js', 'private-server': 'dist/server/cli/private-server.js' }, 'main', []),
  bundle({ worker: join(POOL, 'worker.js') }, 'worker', workerModules()),
]);
