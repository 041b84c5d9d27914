// biome-ignore-all format: `npm run docs` writes this file from the definitions in src/functions.
import { bind, type Input, type Value } from '../bind.ts';

/** The date that many months later. A day that the month lacks becomes its last. */
export const add_months = bind<
  [start_date: Input, num_months: Input]
>('add_months', {
  parameters: ['start_date', 'num_months'],
});

/** Moves a TIMESTAMP_NTZ from one zone's clocks to another's. The first zone is the session's if it is left out. */
export const convert_timezone = bind<
  | [sourceTz: Input, targetTz: Input, sourceTs?: Input]
  | [sourceTz: Input, targetTz: Input, named: { sourceTs?: Input }]
>('convert_timezone', {
  parameters: ['sourceTz', 'targetTz', 'sourceTs'],
  required: 2,
});

/** The date in the session's time zone when the statement started. */
export const curdate = bind<[]>('curdate', { parameters: [] });

/** The date in the session's time zone when the statement started. */
export const current_date = bind<[]>('current_date', { parameters: [] });

/** When the statement started. Every call in one statement gives the same instant. */
export const current_timestamp = bind<[]>('current_timestamp', { parameters: [] });

/** The session's time zone. */
export const current_timezone = bind<[]>('current_timezone', { parameters: [] });

/** The date that many days later. */
export const date_add = bind<
  [start_date: Input, num_days: Input]
>('date_add', {
  parameters: ['start_date', 'num_days'],
});

/** The number of days from the second date to the first. */
export const date_diff = bind<
  [endDate: Input, startDate: Input]
>('date_diff', {
  parameters: ['endDate', 'startDate'],
});

/** Writes a date or timestamp by a date pattern. */
export const date_format = bind<
  [timestamp: Input, fmt: Value]
>('date_format', {
  parameters: ['timestamp', 'fmt'],
  text: [1],
});

/** The date that many days after 1970-01-01. */
export const date_from_unix_date = bind<[days: Input]>('date_from_unix_date', { parameters: ['days'] });

/**
 * One field of a date, timestamp or interval: YEAR, MONTH, DAY, HOUR, MINUTE or SECOND (with its fraction). Dates and
 * timestamps also have QUARTER, WEEK, YEAROFWEEK, DOY, DOW and DOW_ISO.
 */
export const date_part = bind<[field: Input, source: Input]>('date_part', { parameters: ['field', 'source'] });

/** The date that many days earlier. */
export const date_sub = bind<
  [start_date: Input, num_days: Input]
>('date_sub', {
  parameters: ['start_date', 'num_days'],
});

/**
 * The start of the timestamp's YEAR, QUARTER, MONTH, WEEK, DAY, HOUR, MINUTE, SECOND or MILLISECOND; NULL for any other
 * unit.
 */
export const date_trunc = bind<[fmt: Value, ts: Input]>('date_trunc', { parameters: ['fmt', 'ts'], text: [0] });

/** The date that many days later. */
export const dateadd = bind<
  [start_date: Input, num_days: Input]
>('dateadd', {
  parameters: ['start_date', 'num_days'],
});

/** The number of days from the second date to the first. */
export const datediff = bind<[endDate: Input, startDate: Input]>('datediff', { parameters: ['endDate', 'startDate'] });

/**
 * One field of a date, timestamp or interval: YEAR, MONTH, DAY, HOUR, MINUTE or SECOND (with its fraction). Dates and
 * timestamps also have QUARTER, WEEK, YEAROFWEEK, DOY, DOW and DOW_ISO.
 */
export const datepart = bind<[field: Input, source: Input]>('datepart', { parameters: ['field', 'source'] });

/** The day of the month. */
export const day = bind<[date: Input]>('day', { parameters: ['date'] });

/** The three-letter English name of the day of the week. */
export const dayname = bind<[date: Input]>('dayname', { parameters: ['date'] });

/** The day of the month. */
export const dayofmonth = bind<[date: Input]>('dayofmonth', { parameters: ['date'] });

/** The day of the week, from 1 for Sunday. */
export const dayofweek = bind<[date: Input]>('dayofweek', { parameters: ['date'] });

/** The day of the year, from 1. */
export const dayofyear = bind<[date: Input]>('dayofyear', { parameters: ['date'] });

/**
 * One field of a date, timestamp or interval: YEAR, MONTH, DAY, HOUR, MINUTE or SECOND (with its fraction). Dates and
 * timestamps also have QUARTER, WEEK, YEAROFWEEK, DOY, DOW and DOW_ISO.
 */
export const extract = bind<[field: Input, source: Input]>('extract', { parameters: ['field', 'source'] });

/** Writes seconds since 1970-01-01 00:00 UTC by a date pattern, in the session's time zone. */
export const from_unixtime = bind<
  | [unix_time: Input, fmt?: Value]
  | [unix_time: Input, named: { fmt?: Value; format?: Value }]
>('from_unixtime', {
  parameters: ['unix_time', 'fmt'],
  text: [1],
  required: 1,
});

/** Takes a timestamp as a time in UTC, and gives what a zone's clocks show then. */
export const from_utc_timestamp = bind<
  [timestamp: Input, timezone: Value]
>('from_utc_timestamp', {
  parameters: ['timestamp', 'timezone'],
  text: [1],
});

/** The hour of a timestamp, from 0 to 23. */
export const hour = bind<[timestamp: Input]>('hour', { parameters: ['timestamp'] });

/** The last day of the date's month. */
export const last_day = bind<[date: Input]>('last_day', { parameters: ['date'] });

/** The time on the session's wall clock when the statement started, as a TIMESTAMP_NTZ. */
export const localtimestamp = bind<[]>('localtimestamp', { parameters: [] });

/** The date with these fields. One that does not exist is an error in ANSI mode, and otherwise NULL. */
export const make_date = bind<
  [year: Input, month: Input, day: Input]
>('make_date', {
  parameters: ['year', 'month', 'day'],
});

/** An INTERVAL DAY TO SECOND with these fields. */
export const make_dt_interval = bind<
  | [days?: Input, hours?: Input, mins?: Input, secs?: Input]
  | [named: { days?: Input; hours?: Input; mins?: Input; secs?: Input }]
>('make_dt_interval', {
  parameters: ['days', 'hours', 'mins', 'secs'],
  required: 0,
});

/** A calendar interval, which keeps its months, days and time apart. */
export const make_interval = bind<
  | [years?: Input, months?: Input, weeks?: Input, days?: Input, hours?: Input, mins?: Input, secs?: Input]
  | [named: { years?: Input; months?: Input; weeks?: Input; days?: Input; hours?: Input; mins?: Input; secs?: Input }]
>('make_interval', {
  parameters: ['years', 'months', 'weeks', 'days', 'hours', 'mins', 'secs'],
  required: 0,
});

/** The timestamp with these fields, in the given time zone or the session's. */
export const make_timestamp = bind<
  | [year: Input, month?: Input, day?: Input, hour?: Input, min?: Input, sec?: Input, timezone?: Input]
  | [year: Input, named: { month?: Input; months?: Input; day?: Input; days?: Input; hour?: Input; hours?: Input;
      min?: Input; mins?: Input; sec?: Input; secs?: Input; timezone?: Input }]
>('make_timestamp', {
  parameters: ['year', 'month', 'day', 'hour', 'min', 'sec', 'timezone'],
  required: 1,
});

/** The same as `make_timestamp`. */
export const make_timestamp_ltz = bind<
  | [year: Input, month: Input, day?: Input, hour?: Input, min?: Input, sec?: Input, timezone?: Input]
  | [year: Input, month: Input, named: { day?: Input; days?: Input; hour?: Input; hours?: Input; min?: Input;
      mins?: Input; sec?: Input; secs?: Input; timezone?: Input }]
>('make_timestamp_ltz', {
  parameters: ['year', 'month', 'day', 'hour', 'min', 'sec', 'timezone'],
  required: 2,
});

/** The TIMESTAMP_NTZ with these fields. */
export const make_timestamp_ntz = bind<
  | [year: Input, month: Input, day?: Input, hour?: Input, min?: Input, sec?: Input]
  | [year: Input, month: Input, named: { day?: Input; days?: Input; hour?: Input; hours?: Input; min?: Input;
      mins?: Input; sec?: Input; secs?: Input }]
>('make_timestamp_ntz', {
  parameters: ['year', 'month', 'day', 'hour', 'min', 'sec'],
  required: 2,
});

/** An INTERVAL YEAR TO MONTH with these fields. */
export const make_ym_interval = bind<
  | [years?: Input, months?: Input]
  | [named: { years?: Input; months?: Input }]
>('make_ym_interval', {
  parameters: ['years', 'months'],
  required: 0,
});

/** The minute of a timestamp, from 0 to 59. */
export const minute = bind<[timestamp: Input]>('minute', { parameters: ['timestamp'] });

/** The month of a date, from 1 to 12. */
export const month = bind<[date: Input]>('month', { parameters: ['date'] });

/** The three-letter English name of the month. */
export const monthname = bind<[date: Input]>('monthname', { parameters: ['date'] });

/**
 * The months from the second timestamp to the first: whole if both are on one day of the month or both on its last, and
 * otherwise counting 31 days to a month. It is rounded to 8 places unless `roundOff` is false.
 */
export const months_between = bind<
  | [timestamp1: Input, timestamp2: Input, roundOff?: Input]
  | [timestamp1: Input, timestamp2: Input, named: { roundOff?: Input }]
>('months_between', {
  parameters: ['timestamp1', 'timestamp2', 'roundOff'],
  required: 2,
});

/** The first later date that falls on a day of the week, named in full or by its first two or three letters. */
export const next_day = bind<
  [start_date: Input, day_of_week: Value]
>('next_day', {
  parameters: ['start_date', 'day_of_week'],
  text: [1],
});

/** When the statement started. Every call in one statement gives the same instant. */
export const now = bind<[]>('now', { parameters: [] });

/** The quarter of a date, from 1 to 4. */
export const quarter = bind<[date: Input]>('quarter', { parameters: ['date'] });

/** The whole second of a timestamp, from 0 to 59. */
export const second = bind<[timestamp: Input]>('second', { parameters: ['timestamp'] });

/** In GROUP BY, groups events that follow each other within the gap, under a column named `session_window`. */
export const session_window = bind<
  [time_column: Input, gap_duration: Value]
>('session_window', {
  parameters: ['time_column', 'gap_duration'],
  text: [1],
});

/** The timestamp that many microseconds after 1970-01-01 00:00 UTC. */
export const timestamp_micros = bind<[microseconds: Input]>('timestamp_micros', { parameters: ['microseconds'] });

/** The timestamp that many milliseconds after 1970-01-01 00:00 UTC. */
export const timestamp_millis = bind<[milliseconds: Input]>('timestamp_millis', { parameters: ['milliseconds'] });

/** The timestamp that many seconds after 1970-01-01 00:00 UTC. */
export const timestamp_seconds = bind<[seconds: Input]>('timestamp_seconds', { parameters: ['seconds'] });

/** Adds a number of units, from MICROSECOND to YEAR. Days and longer units follow the wall clock. */
export const timestampadd = bind<
  [unit: Value, quantity: Input, timestamp: Input]
>('timestampadd', {
  parameters: ['unit', 'quantity', 'timestamp'],
  text: [0],
});

/** The whole units, from MICROSECOND to YEAR, between two times on the session's wall clock. */
export const timestampdiff = bind<
  [unit: Value, startTimestamp: Input, endTimestamp: Input]
>('timestampdiff', {
  parameters: ['unit', 'startTimestamp', 'endTimestamp'],
  text: [0],
});

/** Reads a date by a date pattern, or as a cast does if none is given. */
export const to_date = bind<
  | [value: Input, fmt?: Value]
  | [value: Input, named: { fmt?: Value; format?: Value }]
>('to_date', {
  parameters: ['value', 'fmt'],
  text: [1],
  required: 1,
});

/** Reads a timestamp by a date pattern, or as a cast does if none is given. */
export const to_timestamp = bind<
  | [value: Input, fmt?: Value]
  | [value: Input, named: { fmt?: Value; format?: Value }]
>('to_timestamp', {
  parameters: ['value', 'fmt'],
  text: [1],
  required: 1,
});

/** Reads a timestamp by a date pattern, or as a cast does if none is given. */
export const to_timestamp_ltz = bind<
  | [value: Input, fmt?: Input]
  | [value: Input, named: { fmt?: Input; format?: Input }]
>('to_timestamp_ltz', {
  parameters: ['value', 'fmt'],
  required: 1,
});

/** Reads a TIMESTAMP_NTZ by a date pattern, or as a cast does if none is given. */
export const to_timestamp_ntz = bind<
  | [value: Input, fmt?: Input]
  | [value: Input, named: { fmt?: Input; format?: Input }]
>('to_timestamp_ntz', {
  parameters: ['value', 'fmt'],
  required: 1,
});

/** The seconds from 1970-01-01 00:00 UTC to a date, a timestamp, or text that is read by a date pattern. */
export const to_unix_timestamp = bind<
  | [timeExp: Input, fmt?: Input]
  | [timeExp: Input, named: { fmt?: Input; format?: Input }]
>('to_unix_timestamp', {
  parameters: ['timeExp', 'fmt'],
  required: 1,
});

/** Takes a timestamp as a time on a zone's clocks, and gives that time in UTC. */
export const to_utc_timestamp = bind<
  [timestamp: Input, timezone: Value]
>('to_utc_timestamp', {
  parameters: ['timestamp', 'timezone'],
  text: [1],
});

/** The first day of the date's YEAR, QUARTER, MONTH or WEEK; NULL for any other unit. */
export const trunc = bind<[date: Input, fmt: Value]>('trunc', { parameters: ['date', 'fmt'], text: [1] });

/** As `make_interval`, but gives NULL on overflow. */
export const try_make_interval = bind<
  | [years: Input, months?: Input, weeks?: Input, days?: Input, hours?: Input, mins?: Input, secs?: Input]
  | [years: Input, named: { months?: Input; weeks?: Input; days?: Input; hours?: Input; mins?: Input; secs?: Input }]
>('try_make_interval', {
  parameters: ['years', 'months', 'weeks', 'days', 'hours', 'mins', 'secs'],
  required: 1,
});

/** As `make_timestamp`, but gives NULL where there is no such time. */
export const try_make_timestamp = bind<
  | [year: Input, month?: Input, day?: Input, hour?: Input, min?: Input, sec?: Input, timezone?: Input]
  | [year: Input, named: { month?: Input; months?: Input; day?: Input; days?: Input; hour?: Input; hours?: Input;
      min?: Input; mins?: Input; sec?: Input; secs?: Input; timezone?: Input }]
>('try_make_timestamp', {
  parameters: ['year', 'month', 'day', 'hour', 'min', 'sec', 'timezone'],
  required: 1,
});

/** As `make_timestamp_ltz`, but gives NULL where there is no such time. */
export const try_make_timestamp_ltz = bind<
  | [year: Input, month: Input, day?: Input, hour?: Input, min?: Input, sec?: Input, timezone?: Input]
  | [year: Input, month: Input, named: { day?: Input; days?: Input; hour?: Input; hours?: Input; min?: Input;
      mins?: Input; sec?: Input; secs?: Input; timezone?: Input }]
>('try_make_timestamp_ltz', {
  parameters: ['year', 'month', 'day', 'hour', 'min', 'sec', 'timezone'],
  required: 2,
});

/** As `make_timestamp_ntz`, but gives NULL where there is no such time. */
export const try_make_timestamp_ntz = bind<
  | [year: Input, month: Input, day?: Input, hour?: Input, min?: Input, sec?: Input]
  | [year: Input, month: Input, named: { day?: Input; days?: Input; hour?: Input; hours?: Input; min?: Input;
      mins?: Input; sec?: Input; secs?: Input }]
>('try_make_timestamp_ntz', {
  parameters: ['year', 'month', 'day', 'hour', 'min', 'sec'],
  required: 2,
});

/** As `to_date`, but gives NULL for text that it cannot read. */
export const try_to_date = bind<
  | [value: Input, fmt?: Value]
  | [value: Input, named: { fmt?: Value; format?: Value }]
>('try_to_date', {
  parameters: ['value', 'fmt'],
  text: [1],
  required: 1,
});

/** As `to_timestamp`, but gives NULL for text that it cannot read. */
export const try_to_timestamp = bind<
  | [value: Input, fmt?: Input]
  | [value: Input, named: { fmt?: Input; format?: Input }]
>('try_to_timestamp', {
  parameters: ['value', 'fmt'],
  required: 1,
});

/** The days from 1970-01-01 to a date. */
export const unix_date = bind<[date: Input]>('unix_date', { parameters: ['date'] });

/** The whole microseconds from 1970-01-01 00:00 UTC to a timestamp. */
export const unix_micros = bind<[timestamp: Input]>('unix_micros', { parameters: ['timestamp'] });

/** The whole milliseconds from 1970-01-01 00:00 UTC to a timestamp. */
export const unix_millis = bind<[timestamp: Input]>('unix_millis', { parameters: ['timestamp'] });

/** The whole seconds from 1970-01-01 00:00 UTC to a timestamp. */
export const unix_seconds = bind<[timestamp: Input]>('unix_seconds', { parameters: ['timestamp'] });

/** As `to_unix_timestamp`; with no arguments, the second at which the statement started. */
export const unix_timestamp = bind<
  | [timeExp?: Input, fmt?: Value]
  | [named: { timeExp?: Input; timestamp?: Input; fmt?: Value; format?: Value }]
>('unix_timestamp', {
  parameters: ['timeExp', 'fmt'],
  text: [1],
  required: 0,
});

/** The day of the week, from 0 for Monday. */
export const weekday = bind<[date: Input]>('weekday', { parameters: ['date'] });

/** The ISO 8601 week: week 1 holds the year's first Thursday. */
export const weekofyear = bind<[date: Input]>('weekofyear', { parameters: ['date'] });

/**
 * In a select list or GROUP BY, gives a row for each window of time that holds the timestamp, as a column named
 * `window`. One starts every `slide_duration`, counting from `start_time` after 1970-01-01 00:00 UTC.
 */
export const window = bind<
  | [time_column: Input, window_duration: Value, slide_duration?: Value, start_time?: Value]
  | [time_column: Input, window_duration: Value, named: { slide_duration?: Value; slideDuration?: Value;
      start_time?: Value; startTime?: Value }]
>('window', {
  parameters: ['time_column', 'window_duration', 'slide_duration', 'start_time'],
  text: [1, 2, 3],
  required: 2,
});

/** The last microsecond of a window. */
export const window_time = bind<[window_column: Input]>('window_time', { parameters: ['window_column'] });

/** The year of a date. */
export const year = bind<[date: Input]>('year', { parameters: ['date'] });
