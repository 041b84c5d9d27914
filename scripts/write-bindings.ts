import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { BINDINGS_FOLDER, functionBindings } from './function-bindings.ts';

const files = functionBindings();
rmSync(BINDINGS_FOLDER, { recursive: true, force: true });
mkdirSync(BINDINGS_FOLDER);
for (const [name, text] of files) writeFileSync(new URL(name, BINDINGS_FOLDER), text);
