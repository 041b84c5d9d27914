// Bundles the console into the files that the server sends.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const SOURCE = 'client/console';
const OUTPUT = 'dist/client/console';

const { metafile } = await build({
  entryPoints: [
    { in: `${SOURCE}/main.tsx`, out: 'console' },
    { in: `${SOURCE}/styles/index.css`, out: 'console' },
    { in: `${SOURCE}/index.html`, out: 'index' },
    { in: `${SOURCE}/icon.svg`, out: 'icon' },
  ],
  outdir: OUTPUT,
  loader: { '.html': 'copy', '.svg': 'copy' },
  bundle: true,
  format: 'esm',
  minify: true,
  metafile: true,
});

// The libraries in the bundle ask that their notices go with it.
const libraries = Object.keys(metafile.inputs).flatMap((path) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
const notices = [...new Set(libraries)].flatMap((folder) =>
  readdirSync(folder)
    .filter((file) => /^licen[cs]e/i.test(file))
    .map((file) => `${folder.split('node_modules/').at(-1)}\n\n${readFileSync(join(folder, file), 'utf8')}`),
);
writeFileSync(`${OUTPUT}/licenses.txt`, notices.join('\n\n'));
