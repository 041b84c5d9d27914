import { type Literal, literal } from '../../plan/expr.ts';
import { timestampToDate, toLocal } from '../../runtime/datetime/timestamp.ts';
import { type Zone, zoneOf } from '../../runtime/datetime/zone.ts';
import { DATE, STRING, TIMESTAMP, TIMESTAMP_NTZ } from '../../types/data-type.ts';
import { defineScalar, overload, type ScalarOverload } from '../scalar.ts';

function fromClock(read: (now: bigint, zone: Zone) => Literal): ScalarOverload[] {
  return [
    overload({ args: [], rewrite: (_, { session, settings }) => read(session.startedAt, zoneOf(settings.timeZone)) }),
  ];
}

export const currentDate = defineScalar({
  name: 'current_date',
  aliases: ['curdate'],
  parameters: [],
  summary: "The date in the session's time zone when the statement started.",
  examples: [{ sql: "SELECT current_date() > DATE '2025-01-01'", result: 'true' }],
  display: () => 'current_date()',
  overloads: fromClock((now, zone) => literal(timestampToDate(now, zone), DATE)),
});

export const currentTimestamp = defineScalar({
  name: 'current_timestamp',
  aliases: ['now'],
  parameters: [],
  summary: 'When the statement started. Every call in one statement gives the same instant.',
  examples: [{ sql: 'SELECT current_timestamp() = now()', result: 'true' }],
  overloads: fromClock((now) => literal(now, TIMESTAMP)),
});

export const localTimestamp = defineScalar({
  name: 'localtimestamp',
  parameters: [],
  summary: "The time on the session's wall clock when the statement started, as a TIMESTAMP_NTZ.",
  examples: [{ sql: 'SELECT typeof(localtimestamp())', result: 'timestamp_ntz' }],
  overloads: fromClock((now, zone) => literal(toLocal(now, zone), TIMESTAMP_NTZ)),
});

export const currentTimezone = defineScalar({
  name: 'current_timezone',
  parameters: [],
  summary: "The session's time zone.",
  examples: [{ sql: 'SELECT current_timezone()', result: 'UTC' }],
  overloads: fromClock((_, zone) => literal(zone.id, STRING)),
});
