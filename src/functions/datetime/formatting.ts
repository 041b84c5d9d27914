import { bind, js } from '../../emit/code.ts';
import { literal } from '../../plan/expr.ts';
import { PatternWriter, patternFormatter } from '../../runtime/datetime/pattern-format.ts';
import { memoize } from '../../runtime/strings/memoize.ts';
import { BIGINT, STRING, TIMESTAMP } from '../../types/data-type.ts';
import { anyNullable } from '../coerce.ts';
import { literalText } from '../constants.ts';
import { defineScalar, overload } from '../scalar.ts';
import { fractionIn, secondsIn } from './emit-time.ts';
import { sessionZone } from './parameters.ts';

export const dateFormat = defineScalar({
  name: 'date_format',
  parameters: ['timestamp', 'fmt'],
  summary: 'Writes a date or timestamp by a date pattern.',
  examples: [
    {
      sql: "SELECT date_format(TIMESTAMP '2024-02-29 17:45:30', 'EEE d MMMM yyyy, h:mm a')",
      result: 'Thu 29 February 2024, 5:45 PM',
    },
  ],
  overloads: [
    overload({
      args: [TIMESTAMP, STRING],
      returns: STRING,
      nullable: anyNullable,
      emit([timestamp], { call, block }) {
        const pattern = literalText(call.args[1]);
        if (pattern === undefined) return undefined;
        const writer = new PatternWriter(pattern);
        const time = js`${secondsIn(timestamp, block).code}, ${fractionIn(timestamp, block).code}`;
        const end = block.constant(
          'end',
          js`${bind(writer, 'writer')}.write(${time}, ${bind(sessionZone(call), 'zone')})`,
        );
        const ascii = Buffer.byteLength(pattern) === pattern.length && !pattern.includes('z');
        return { form: 'utf8', bytes: bind(writer.bytes, 'bytes'), start: js`0`, end, ascii };
      },
      prepare(call) {
        const formatterFor = memoize(patternFormatter);
        const zone = sessionZone(call);
        return (timestamp, pattern) => formatterFor(pattern)(timestamp, zone);
      },
    }),
  ],
});

export const fromUnixtime = defineScalar({
  name: 'from_unixtime',
  parameters: ['unix_time', 'fmt'],
  summary: "Writes seconds since 1970-01-01 00:00 UTC by a date pattern, in the session's time zone.",
  examples: [{ sql: "SELECT from_unixtime(86400, 'd MMM y')", result: '2 Jan 1970' }],
  overloads: [
    overload({
      args: [BIGINT, STRING],
      defaults: [literal('yyyy-MM-dd HH:mm:ss', STRING)],
      rewrite: ([seconds, pattern], binder) =>
        binder.call('date_format', [binder.call('timestamp_seconds', [seconds]), pattern]),
    }),
  ],
});
