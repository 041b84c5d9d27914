SET TIME ZONE 'America/New_York'
SELECT extract(century FROM t), extract(decade FROM t), extract(millennium FROM t), extract(quarter FROM t), extract(month FROM t), extract(week FROM t), extract(isoyear FROM t), extract(doy FROM t), extract(day FROM t), extract(hour FROM t), extract(minute FROM t), extract(milliseconds FROM t), extract(microseconds FROM t), extract(epoch FROM t) FROM (SELECT TIMESTAMP '2000-01-01 17:05:09.123456' AS t) s
--> extract:numeric | extract:numeric | extract:numeric | extract:numeric | extract:numeric | extract:numeric | extract:numeric | extract:numeric | extract:numeric | extract:numeric | extract:numeric | extract:numeric | extract:numeric | extract:numeric;
--> 20 | 200 | 2 | 1 | 1 | 52 | 1999 | 1 | 1 | 17 | 5 | 9123.456 | 9123456 | 946746309.123456;
SELECT extract(epoch FROM t), extract(hour FROM t), extract(timezone FROM t), extract(timezone_hour FROM t), floor(extract(epoch FROM t) / 300) * 300, date_part('epoch', t), extract('year' FROM t)::int FROM (SELECT TIMESTAMPTZ '2024-07-01 00:07:00+00' AS t) s
--> extract:numeric | extract:numeric | extract:numeric | extract:numeric | ?column?:numeric | date_part:float8 | extract:int4;
--> 1719792420.000000 | 20 | -14400 | -4 | 1719792300 | 1719792420 | 2024;
SELECT extract(epoch FROM i), extract(year FROM i), extract(month FROM i), extract(day FROM i), extract(hour FROM i), extract(minute FROM i), extract(second FROM i), extract(hour FROM TIME '13:14') FROM (SELECT INTERVAL '14 months 3 days 50:06:07.5' AS i) s
--> extract:numeric | extract:numeric | extract:numeric | extract:numeric | extract:numeric | extract:numeric | extract:numeric | extract:numeric;
--> 37181167.500000 | 1 | 2 | 3 | 50 | 6 | 7.500000 | 13;
SELECT date_trunc('day', t), date_trunc('hours', t), date_trunc('quarter', t), date_trunc('century', t), date_trunc('day', t, 'Asia/Tokyo'), date_trunc('hour', TIMESTAMP '2024-03-10 02:30'), date_trunc(u, t) FROM (SELECT TIMESTAMPTZ '2024-07-01 01:07:00+00' AS t, 'years'::text AS u) s
--> date_trunc:timestamptz | date_trunc:timestamptz | date_trunc:timestamptz | date_trunc:timestamptz | date_trunc:timestamptz | date_trunc:timestamp | date_trunc:timestamptz;
--> 2024-06-30 00:00:00-04 | 2024-06-30 21:00:00-04 | 2024-04-01 00:00:00-04 | 2001-01-01 00:00:00-05 | 2024-06-30 11:00:00-04 | 2024-03-10 02:00:00 | 2024-01-01 00:00:00-05;
SELECT TIMESTAMP '2024-01-01 12:00' AT TIME ZONE 'UTC', TIMESTAMPTZ '2024-01-01 12:00+00' AT TIME ZONE 'Asia/Kolkata', timezone('utc', TIMESTAMPTZ '2024-01-01 12:00'), TIMESTAMPTZ '2024-01-01 12:00+00' AT TIME ZONE '+03', timezone(INTERVAL '3 hours', TIMESTAMPTZ '2024-01-01 12:00+00')
--> timezone:timestamptz | timezone:timestamp | timezone:timestamp | timezone:timestamp | timezone:timestamp;
--> 2024-01-01 07:00:00-05 | 2024-01-01 17:30:00 | 2024-01-01 17:00:00 | 2024-01-01 09:00:00 | 2024-01-01 15:00:00;
SELECT TIMESTAMP 'epoch' + 86400 * INTERVAL '1 second', TIMESTAMP 'epoch' + 1700000000123 / 1000 * INTERVAL '1 second', to_timestamp(1.5), TIMESTAMPTZ '2024-03-09 12:00' + INTERVAL '1 day', TIMESTAMPTZ '2024-03-09 12:00' + INTERVAL '24 hours', DATE '2024-01-31' + INTERVAL '1 month'
--> ?column?:timestamp | ?column?:timestamp | to_timestamp:timestamptz | ?column?:timestamptz | ?column?:timestamptz | ?column?:timestamp;
--> 1970-01-02 00:00:00 | 2023-11-14 22:13:20 | 1969-12-31 19:00:01.5-05 | 2024-03-10 12:00:00-04 | 2024-03-10 13:00:00-04 | 2024-02-29 00:00:00;
SELECT TIMESTAMP '2024-03-02 01:00' - TIMESTAMP '2024-01-01', TIMESTAMP '2024-01-01' - TIMESTAMP '2024-01-02 01:00', TIMESTAMPTZ '2024-03-11' - TIMESTAMPTZ '2024-03-09', DATE '2024-01-02' - TIMESTAMP '2024-01-01'
--> ?column?:interval | ?column?:interval | ?column?:interval | ?column?:interval;
--> 61 days 01:00:00 | -1 days -01:00:00 | 1 day 23:00:00 | 1 day;
SELECT age(TIMESTAMP '2024-03-10', TIMESTAMP '2023-01-31'), age(DATE '2001-04-10', DATE '1957-06-13'), age(TIMESTAMP '2024-01-01', TIMESTAMP '2024-03-01 10:00'), age(current_date), age(TIMESTAMP '2024-03-01', TIMESTAMP '2024-01-31 12:00')
--> age:interval | age:interval | age:interval | age:interval | age:interval;
--> 1 year 1 mon 10 days | 43 years 9 mons 27 days | -2 mons -10:00:00 | 00:00:00 | 1 mon 12:00:00;
SELECT INTERVAL '1 month' * 1.5, INTERVAL '1 day' / 3, 0.1 * INTERVAL '1 year 1 day', -INTERVAL '1 day -1 hour', INTERVAL '1 day' - INTERVAL '1 hour', justify_interval(INTERVAL '1 mon -1 hour'), make_interval(days => 3, secs => 1.5)
--> ?column?:interval | ?column?:interval | ?column?:interval | ?column?:interval | ?column?:interval | justify_interval:interval | make_interval:interval;
--> 1 mon 15 days | 08:00:00 | 1 mon 6 days 02:24:00 | -1 days +01:00:00 | 1 day -01:00:00 | 29 days 23:00:00 | 3 days 00:00:01.5;
SELECT INTERVAL '1-2', INTERVAL '3 04:05:06', INTERVAL 'P1Y2M3DT4H', INTERVAL '2 weeks ago', '1.5 days'::interval, '90'::interval, INTERVAL '1 decade', (2 || ' days')::interval, INTERVAL '1 02:03' DAY TO MINUTE
--> interval:interval | interval:interval | interval:interval | interval:interval | interval:interval | interval:interval | interval:interval | interval:interval | interval:interval;
--> 1 year 2 mons | 3 days 04:05:06 | 1 year 2 mons 3 days 04:00:00 | -14 days | 1 day 12:00:00 | 00:01:30 | 10 years | 2 days | 1 day 02:03:00;
SELECT '2024-01-05 +02'::date, '20240105'::date, '1/5/2024'::date, 'January 5, 2024'::date, '05-Jan-2024 3:04 pm'::timestamp, '2024/01/05 10:00 utc'::timestamptz, '2024-01-05 10:00:00 Asia/Tokyo'::timestamptz, '2024-01-05T10:00:00.5-0330'::timestamptz, x::date FROM (VALUES ('2024-01-05')) t(x)
--> date:date | date:date | date:date | date:date | timestamp:timestamp | timestamptz:timestamptz | timestamptz:timestamptz | timestamptz:timestamptz | x:date;
--> 2024-01-05 | 2024-01-05 | 2024-01-05 | 2024-01-05 | 2024-01-05 15:04:00 | 2024-01-05 05:00:00-05 | 2024-01-04 20:00:00-05 | 2024-01-05 08:30:00.5-05 | 2024-01-05;
SELECT '2024'::date
--> error 22
SELECT 'soon'::interval
--> error 22
SELECT INTERVAL '1 month' = INTERVAL '30 days', INTERVAL '25 hours' > INTERVAL '1 day', INTERVAL '1 day' BETWEEN '1 hour' AND '1 week'
--> ?column?:bool | ?column?:bool | ?column?:bool;
--> t | t | t;
SELECT i FROM (VALUES (INTERVAL '1 month'), (INTERVAL '40 days'), (NULL), (INTERVAL '1 hour')) t(i) ORDER BY i
--> i:interval;
--> 01:00:00;
--> 1 mon;
--> 40 days;
--> NULL;
SELECT sum(i), avg(i), min(i), max(i) FROM (VALUES (INTERVAL '1 month'), (INTERVAL '41 days'), (NULL)) t(i)
--> sum:interval | avg:interval | min:interval | max:interval;
--> 1 mon 41 days | 35 days 12:00:00 | 1 mon | 41 days;
SELECT i, count(*) FROM (VALUES (INTERVAL '1 day'), (INTERVAL '1 day'), (INTERVAL '1 hour')) t(i) GROUP BY i ORDER BY i
--> i:interval | count:int8;
--> 01:00:00 | 1;
--> 1 day | 2;
SELECT greatest(INTERVAL '1 day', INTERVAL '25 hours'), least(INTERVAL '1 day', NULL, '2 hours')
--> greatest:interval | least:interval;
--> 25:00:00 | 02:00:00;
SELECT make_time(8, 15, 23.5), make_date(2024, 2, 29), make_timestamp(2024, 2, 29, 8, 15, 23.5), make_timestamptz(2024, 2, 29, 8, 15, 0), localtimestamp = now()::timestamp, statement_timestamp() > '2020-01-01'
--> make_time:time | make_date:date | make_timestamp:timestamp | make_timestamptz:timestamptz | ?column?:bool | ?column?:bool;
--> 08:15:23.5 | 2024-02-29 | 2024-02-29 08:15:23.5 | 2024-02-29 08:15:00-05 | t | t;
SELECT to_char(t, 'Day, DD Month YYYY'), to_char(t, 'FMDay FMDDth FMMonth'), to_char(t, 'DY dy MON mon YY Q WW IW IYYY ID D DDD J CC W'), to_char(t, 'HH12:MI:SS.MS AM pm US FF2 SSSS'), to_char(t, '"Week" IW "of" Y,YYY RM BC'), to_char(t, 'YYYY-MM-DD"T"HH24:MI') FROM (SELECT TIMESTAMP '2024-03-03 17:05:09.123456' AS t) s
--> to_char:text | to_char:text | to_char:text | to_char:text | to_char:text | to_char:text;
--> Sunday   , 03 March     2024 | Sunday 3rd March | SUN sun MAR mar 24 1 09 09 2024 7 1 063 2460373 21 1 | 05:05:09.123 PM pm 123456 12 61509 | Week 09 of 2,024 III  AD | 2024-03-03T17:05;
SELECT to_char(TIMESTAMPTZ '2024-07-01 12:00+00', 'HH24 OF TZH:TZM'), to_char(DATE '2024-07-01', 'YYYYMMDD HH24'), to_char(INTERVAL '2 days 30:05:00', 'DD HH24:MI'), to_char(NULL::date, 'YYYY')
--> to_char:text | to_char:text | to_char:text | to_char:text;
--> 08 -04 -04:00 | 20240701 00 | 02 30:05 | NULL;
SELECT to_date('20240229', 'YYYYMMDD'), to_date('5 dec 23', 'DD Mon YY'), to_date('2024', 'YYYY'), to_date('2024/1/2', 'YYYY-MM-DD'), to_date('2024-060', 'YYYY-DDD'), to_date('2020-53-7', 'IYYY-IW-ID'), to_date('March 1, 1999', 'Month DD, YYYY')
--> to_date:date | to_date:date | to_date:date | to_date:date | to_date:date | to_date:date | to_date:date;
--> 2024-02-29 | 2023-12-05 | 2024-01-01 | 2024-01-02 | 2024-02-29 | 2021-01-03 | 1999-03-01;
SELECT to_timestamp('2024-01-01 12:30 am', 'YYYY-MM-DD HH:MI am'), to_timestamp('2024-01-01 10:00 -03:30', 'YYYY-MM-DD HH24:MI TZH:TZM'), to_timestamp('2024-01-01T10:00:01.5', 'YYYY-MM-DD"T"HH24:MI:SS.MS'), to_timestamp('2024-01-01', 'YYYY-MM-DD HH24:MI')
--> to_timestamp:timestamptz | to_timestamp:timestamptz | to_timestamp:timestamptz | to_timestamp:timestamptz;
--> 2024-01-01 00:30:00-05 | 2024-01-01 08:30:00-05 | 2024-01-01 10:00:01.5-05 | 2024-01-01 00:00:00-05;
SELECT to_date('2023-02-29', 'YYYY-MM-DD')
--> error 22
SELECT to_timestamp('2024-01-01 13:00', 'YYYY-MM-DD HH:MI')
--> error 22
SELECT d, count(*) OVER (ORDER BY d RANGE BETWEEN INTERVAL '1 day' PRECEDING AND CURRENT ROW) FROM (VALUES (DATE '2024-01-01'), ('2024-01-02'), ('2024-01-04')) t(d) ORDER BY d
--> d:date | count:int8;
--> 2024-01-01 | 1;
--> 2024-01-02 | 2;
--> 2024-01-04 | 1;
SELECT date_bin('15 minutes', TIMESTAMP '1999-01-01 10:44', TIMESTAMP '2001-01-01'), current_timestamp(0) > '2020-01-01'
--> date_bin:timestamp | ?column?:bool;
--> 1999-01-01 10:30:00 | t;
SET timezone = 'GMT+2'
SELECT to_timestamp(0)
--> to_timestamp:timestamptz;
--> 1969-12-31 22:00:00-02;
SET TIME ZONE '-05:30'
SELECT to_timestamp(0)
--> to_timestamp:timestamptz;
--> 1970-01-01 05:30:00+05:30;
SET timezone TO '+3'
SELECT to_timestamp(0)
--> to_timestamp:timestamptz;
--> 1970-01-01 03:00:00+03;
SET TIME ZONE INTERVAL '-8' HOUR
SELECT to_timestamp(0)
--> to_timestamp:timestamptz;
--> 1969-12-31 16:00:00-08;
