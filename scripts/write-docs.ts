// Writes what is generated from the definitions: the reference pages and the client's function bindings.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { BINDINGS_FOLDER, functionBindings } from './function-bindings.ts';
import { functionReference, postgresReference } from './function-reference.ts';
import { withSettingsTable } from './settings-reference.ts';

const page = (name: string): URL => new URL(`../../docs/${name}.md`, import.meta.url);

writeFileSync(page('functions'), functionReference());
writeFileSync(page('postgres-functions'), postgresReference());
writeFileSync(page('sql'), withSettingsTable(readFileSync(page('sql'), 'utf8')));

const bindings = functionBindings();
rmSync(BINDINGS_FOLDER, { recursive: true, force: true });
mkdirSync(BINDINGS_FOLDER);
for (const [name, text] of bindings) writeFileSync(new URL(name, BINDINGS_FOLDER), text);
