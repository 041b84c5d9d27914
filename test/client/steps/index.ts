import { columns } from './columns.ts';
import { frames } from './frames.ts';
import { groups } from './groups.ts';
import { reshaping } from './reshaping.ts';
import { storage } from './storage.ts';
import { udfs } from './udfs.ts';

/** These run no JavaScript on the server, so they suit any engine. Give each a new session and a folder of its own. */
export const PLAIN_STEPS = { ...frames, ...columns, ...groups, ...reshaping, ...storage };

export const STEPS = { ...PLAIN_STEPS, ...udfs };
