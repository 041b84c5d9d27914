import type { Value } from '../../emit/value.ts';
import { literal } from '../../plan/expr.ts';
import { toInstant, toLocal } from '../../runtime/datetime/timestamp.ts';
import { findZone, UTC, type Zone, zoneOf } from '../../runtime/datetime/zone.ts';
import { STRING, TIMESTAMP, TIMESTAMP_NTZ } from '../../types/data-type.ts';
import { anyNullable } from '../coerce.ts';
import { literalText } from '../constants.ts';
import { labelled } from '../labels.ts';
import { defineScalar, type EmitSite, type Emitted, overload } from '../scalar.ts';
import { emitZoneChange } from './emit-cast.ts';

/** The zone that an argument names, if it is a valid constant. */
function zoneAt(position: number, { call }: EmitSite): Zone | undefined {
  return findZone(literalText(call.args[position]) ?? '');
}

function emitChange(
  time: Value,
  from: Zone | undefined,
  to: Zone | undefined,
  { block }: EmitSite,
): Emitted | undefined {
  return from && to && emitZoneChange(time, from, to, block);
}

export const fromUtcTimestamp = defineScalar({
  name: 'from_utc_timestamp',
  parameters: ['timestamp', 'timezone'],
  summary: "Takes a timestamp as a time in UTC, and gives what a zone's clocks show then.",
  examples: [
    {
      sql: "SELECT from_utc_timestamp(TIMESTAMP '2024-07-01 12:00:00', 'Europe/Paris')",
      result: '2024-07-01 14:00:00',
    },
  ],
  overloads: [
    overload({
      args: [TIMESTAMP, STRING],
      returns: TIMESTAMP,
      nullable: anyNullable,
      emit: ([time], site) => emitChange(time, UTC, zoneAt(1, site), site),
      run: (time, zone) => toLocal(time, zoneOf(zone)),
    }),
  ],
});

export const toUtcTimestamp = defineScalar({
  name: 'to_utc_timestamp',
  parameters: ['timestamp', 'timezone'],
  summary: "Takes a timestamp as a time on a zone's clocks, and gives that time in UTC.",
  examples: [
    { sql: "SELECT to_utc_timestamp(TIMESTAMP '2024-01-01 12:00:00', 'Europe/Paris')", result: '2024-01-01 11:00:00' },
  ],
  overloads: [
    overload({
      args: [TIMESTAMP, STRING],
      returns: TIMESTAMP,
      nullable: anyNullable,
      emit: ([time], site) => emitChange(time, zoneAt(1, site), UTC, site),
      run: (time, zone) => toInstant(time, zoneOf(zone)),
    }),
  ],
});

export const convertTimezone = defineScalar({
  name: 'convert_timezone',
  parameters: ['sourceTz', 'targetTz', 'sourceTs'],
  summary:
    "Moves a TIMESTAMP_NTZ from one zone's clocks to another's. The first zone is the session's if it is left out.",
  examples: [
    {
      sql: "SELECT convert_timezone('Asia/Tokyo', '-03:00', TIMESTAMP_NTZ '2024-01-01 09:00:00')",
      result: '2023-12-31 21:00:00',
    },
  ],
  overloads: [
    overload({
      args: [STRING, STRING, TIMESTAMP_NTZ],
      returns: TIMESTAMP_NTZ,
      nullable: anyNullable,
      emit: (args, site) => emitChange(args[2], zoneAt(0, site), zoneAt(1, site), site),
      run: (from, to, time) => toLocal(toInstant(time, zoneOf(from)), zoneOf(to)),
    }),
    labelled(
      overload({
        args: [STRING, TIMESTAMP_NTZ],
        rewrite: (args, binder) =>
          binder.call('convert_timezone', [literal(binder.settings.timeZone, STRING), ...args]),
      }),
      (args) => `convert_timezone(current_timezone(), ${args.join(', ')})`,
    ),
  ],
});
