// Writes the table of settings at the end of docs/sql.md. With --check, it fails if the table is out of date.
import { readFileSync, writeFileSync } from 'node:fs';
import { SETTINGS, type SettingDefinition } from '../src/session/settings/table.ts';

const PAGE = new URL('../../docs/sql.md', import.meta.url);
const MARKER = '<!-- The table is written by scripts/settings-reference.ts. -->\n';

function row({ name, aliases = [], default: initial, kind, description }: SettingDefinition): string {
  const names = [name, ...aliases].map((spelling) => `\`${spelling}\``).join(', ');
  const shown = typeof initial === 'string' && initial ? `\`${initial}\`` : '';
  return `| ${names} | ${shown} | ${description}${kind ? '' : ' Read-only.'} |\n`;
}

/** The formatter pads a table's cells. */
function unpadded(text: string): string {
  return text.replace(/[ -]/g, '');
}

const current = readFileSync(PAGE, 'utf8');
const page = `${current.split(MARKER)[0]}${MARKER}\n| Name | Default | Meaning |\n|---|---|---|\n${SETTINGS.map(row).join('')}`;
if (!process.argv.includes('--check')) writeFileSync(PAGE, page);
else if (unpadded(page) !== unpadded(current))
  throw new Error('docs/sql.md is out of date: run node dist/scripts/settings-reference.js');
