// The workers cannot see the catalog or the connections. The system functions are rewritten to these, with what they
// need to know as constants.
import { tableOrViewNotFound, unresolvedColumn, unresolvedRoutine } from '../../errors/conditions/names.ts';
import { unknownDatabase } from '../../errors/conditions/server.ts';
import { insufficientPrivilege } from '../../errors/conditions/session.ts';
import { objectNotFound } from '../../errors/conditions/system.ts';
import type { Call, Expr, Literal } from '../../plan/expr.ts';
import {
  arrayType,
  BIGINT,
  BINARY,
  BOOLEAN,
  type DataType,
  DOUBLE,
  INT,
  type MapType,
  STRING,
} from '../../types/data-type.ts';
import type { Datum, MapDatum } from '../../types/datum.ts';
import { defineScalar, overload } from '../scalar.ts';
import { ANY, ANY_MAP } from '../type-classes.ts';
import { keyOfText, type ObjectKind } from './object-keys.ts';

const INTERNAL = { internal: true, examples: [] } as const;
const LARGEST_OID = 2n ** 32n - 1n;
/** 35 years. */
const LONGEST_SLEEP_MS = 2 ** 40;

const valueType = ([, table]: readonly Expr[]): DataType => (table.type as MapType).value;

function indexOf({ args }: Call): Map<Datum, Datum> {
  const { keys, values } = (args[1] as Literal).value as MapDatum;
  return new Map(keys.map((key, i) => [key, values[i]]));
}

export const systemLookup = defineScalar({
  ...INTERNAL,
  name: 'system_lookup',
  parameters: ['key', 'table'],
  summary: 'The value for a key in a constant map, or NULL.',
  overloads: [
    overload({
      args: [ANY, ANY_MAP],
      returns: valueType,
      prepare(call) {
        const index = indexOf(call);
        return (key) => index.get(key) ?? null;
      },
    }),
  ],
});

export const systemFind = defineScalar({
  ...INTERNAL,
  name: 'system_find',
  parameters: ['name', 'table', 'kind', 'required'],
  summary: 'The value for the name of an object in a constant map. Where the values are OIDs, digits stand for one.',
  overloads: [
    overload({
      args: [STRING, ANY_MAP, STRING, BOOLEAN],
      returns: valueType,
      prepare(call) {
        const index = indexOf(call);
        return (name, _table, kind, required) => {
          const isOid = call.type.kind === 'bigint' && /^\d{1,10}$/.test(name) && BigInt(name) <= LARGEST_OID;
          const found = isOid ? BigInt(name) : index.get(keyOfText(kind as ObjectKind, name));
          if (found !== undefined || !required) return found ?? null;
          if (kind === 'relation') throw tableOrViewNotFound(name);
          if (kind === 'database') throw unknownDatabase(name);
          throw kind === 'function' ? unresolvedRoutine(name) : objectNotFound(kind, name);
        };
      },
    }),
  ],
});

export const systemHasColumn = defineScalar({
  ...INTERNAL,
  name: 'system_has_column',
  parameters: ['names', 'column'],
  summary: 'Whether one of the columns has this number. A name that none has is an error.',
  overloads: [
    overload({
      args: [arrayType(STRING), BIGINT],
      returns: BOOLEAN,
      run: (names, number) => number >= 1 && number <= names.length,
    }),
    overload({
      args: [arrayType(STRING), STRING],
      returns: BOOLEAN,
      run(list, name) {
        const names = list as readonly string[];
        if (names.some((each) => each.toLowerCase() === name.toLowerCase())) return true;
        throw unresolvedColumn(name, names);
      },
    }),
  ],
});

export const systemTypeName = defineScalar({
  ...INTERNAL,
  name: 'system_type_name',
  parameters: ['name', 'modifier'],
  summary: 'The SQL name of a type, with the length or precision that a type modifier holds.',
  overloads: [
    overload({
      args: [STRING, INT],
      returns: STRING,
      nulls: 'handle',
      run: (name, modifier) => (name === null || modifier === null ? name : withModifier(name, modifier)),
    }),
  ],
});

function withModifier(name: string, modifier: number): string {
  // CHARACTER alone would mean a length of 1.
  if (modifier < 0) return name.replace(/^character(?! )/, 'bpchar');
  const size = modifier - 4;
  return name
    .replace(/^character( varying)?/, `$&(${size})`)
    .replace(/^numeric/, `$&(${size >> 16},${size & 0xffff})`)
    .replace(/^time(stamp)?/, `$&(${modifier})`);
}

export const systemRequest = defineScalar({
  ...INTERNAL,
  name: 'system_request',
  parameters: ['slot', 'flags'],
  summary: 'Raises a flag in shared memory for the main thread to act on. A negative slot is a request that is denied.',
  volatile: true,
  hasEffect: true,
  overloads: [
    overload({
      args: [INT, BINARY],
      returns: BOOLEAN,
      nulls: 'handle',
      run(slot, flags) {
        if (slot === null || flags === null) return false;
        if (slot < 0) throw insufficientPrivilege("Stopping another user's work", 'admin');
        Atomics.store(flags, slot, 1);
        return true;
      },
    }),
  ],
});

export const systemSleep = defineScalar({
  ...INTERNAL,
  name: 'system_sleep',
  parameters: ['seconds', 'counter'],
  summary: 'Adds to the milliseconds, counted in shared memory, for which the main thread holds the statement back.',
  volatile: true,
  hasEffect: true,
  overloads: [
    overload({
      args: [DOUBLE, BINARY],
      returns: STRING,
      run(seconds, counter) {
        const milliseconds = seconds > 0 ? Math.min(Math.ceil(seconds * 1000), LONGEST_SLEEP_MS) : 0;
        Atomics.add(new BigUint64Array(counter.buffer), 0, BigInt(milliseconds));
        return '';
      },
    }),
  ],
});
