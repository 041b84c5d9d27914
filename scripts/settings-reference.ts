import { SETTINGS, type SettingDefinition } from '../src/session/settings/table.ts';

const MARKER = '<!-- The table is written by scripts/settings-reference.ts. -->\n';
const HEADER = ['Name', 'Default', 'Meaning'];

/** The text of docs/sql.md, with the table of settings at its end written anew. */
export function withSettingsTable(page: string): string {
  const rows = [HEADER, ...SETTINGS.map(cellsOf)];
  // Cells are padded as the formatter would pad them.
  const widths = HEADER.map((_, i) => Math.max(...rows.map((cells) => cells[i].length)));
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |\n`;
  const [header, ...body] = rows.map(line);
  const rule = line(widths.map((width) => '-'.repeat(width)));
  return `${page.split(MARKER)[0]}${MARKER}\n${header}${rule}${body.join('')}`;
}

function cellsOf({ name, aliases = [], default: initial, kind, description }: SettingDefinition): string[] {
  const names = [name, ...aliases].map((spelling) => `\`${spelling}\``).join(', ');
  const shown = typeof initial === 'string' && initial ? `\`${initial}\`` : '';
  return [names, shown, kind ? description : `${description} Read-only.`];
}
