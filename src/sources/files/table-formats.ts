import { existsSync, lstatSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

/**
 * The name of the table format that manages a folder, if one does. Its log says which files count, and the folder also
 * has those of deleted and outdated rows.
 */
export function tableFormatOf(folder: string): string | undefined {
  if (existsSync(join(folder, '_delta_log'))) return 'Delta Lake';
  if (existsSync(join(folder, '.hoodie'))) return 'Hudi';
  const metadata = join(folder, 'metadata');
  const names = lstatSync(metadata, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(metadata) : [];
  return names.some((name) => name.endsWith('.metadata.json')) ? 'Iceberg' : undefined;
}
