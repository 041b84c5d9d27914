// The README and the pages of docs/, taken apart.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, readProjectFile } from '../support/project.ts';

const FENCED = /^```(\w*) ?(\w*)\n(.*?)^```$/gms;

const markdownIn = (folder) =>
  readdirSync(join(ROOT, folder))
    .filter((file) => file.endsWith('.md'))
    .map((file) => join(folder, file));

/** The blocks that are marked `run`, each with the `output` block that follows it, if one does. */
function examplesOf(text) {
  const blocks = Array.from(text.matchAll(FENCED), ([, language, mark, code]) => ({ language, mark, code }));
  return blocks
    .map((block, i) => ({ ...block, output: blocks[i + 1]?.mark === 'output' ? blocks[i + 1].code : '' }))
    .filter(({ mark }) => mark === 'run');
}

/** As GitHub makes them from headings. */
function anchorsOf(prose) {
  return Array.from(prose.matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

export const PAGES = [...markdownIn('.'), ...markdownIn('docs')].map((path) => {
  const text = readProjectFile(path);
  const prose = text.replace(FENCED, '');
  const links = Array.from(prose.replace(/`[^`\n]*`/g, '').matchAll(/\]\(([^):\s]+)\)/g), ([, target]) => target);
  return { path, text, links, anchors: anchorsOf(prose), examples: examplesOf(text) };
});
