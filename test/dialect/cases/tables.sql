-- The same meanings over stored columns, in queries like those that BI tools write.
SET TIME ZONE 'UTC'
CREATE TEMPORARY TABLE sales (id int4, "Region" text, amount numeric(10,2), ratio numeric, units int8, weight float, sold timestamp, day date, tags text[], code char(3))
INSERT INTO sales VALUES (1, 'north', '10.50', 0.125, 3, 2.5, '2024-01-31 10:00', '2024-01-31', '{a,b}', 'x'), (2, 'south', 20, 2, 4, 3.5, '2024-02-04 23:30', '2024-02-04', '{}', 'yy'), (3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL)
INSERT INTO sales (id, units) VALUES (3.7, 2.5)
SELECT * FROM sales ORDER BY "Region" DESC, id
--> id:int4 | Region:text | amount:numeric | ratio:numeric | units:int8 | weight:float8 | sold:timestamp | day:date | tags:1009 | code:bpchar;
--> 3 | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL;
--> 4 | NULL | NULL | NULL | 3 | NULL | NULL | NULL | NULL | NULL;
--> 2 | south | 20.00 | 2 | 4 | 3.5 | 2024-02-04 23:30:00 | 2024-02-04 | {} | yy ;
--> 1 | north | 10.50 | 0.125 | 3 | 2.5 | 2024-01-31 10:00:00 | 2024-01-31 | {a,b} | x  ;
SELECT id / 2, units / 2, amount / 4, round(weight), weight::int, amount::int, ratio * 2, tags[1], 'b' = ANY (tags), code || '|', day - DATE '2024-01-01', sold - day, extract(dow FROM day) FROM sales ORDER BY id -- roughly
--> ?column?:int4 | ?column?:int8 | ?column?:numeric | round:float8 | weight:int4 | amount:int4 | ?column?:numeric | tags:text | ?column?:bool | ?column?:text | ?column?:int4 | ?column?:interval | extract:numeric;
--> 0 | 1 | 2.625 | 2 | 2 | 11 | 0.25 | a | t | x| | 30 | 10:00:00 | 3;
--> 1 | 2 | 5 | 4 | 4 | 20 | 4 | NULL | f | yy| | 34 | 23:30:00 | 0;
--> 1 | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL;
--> 2 | 1 | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL;
SELECT DATE_TRUNC('month', sold) AS sold, sum(amount) AS "SUM(amount)", avg(units), count(*) FROM sales WHERE sold >= TO_TIMESTAMP('2024-01-01 00:00:00.000000', 'YYYY-MM-DD HH24:MI:SS.US') GROUP BY DATE_TRUNC('month', sold) ORDER BY "SUM(amount)" DESC LIMIT 10000
--> sold:timestamp | SUM(amount):numeric | avg:numeric | count:int8;
--> 2024-02-01 00:00:00 | 20.00 | 4.0000000000000000 | 1;
--> 2024-01-01 00:00:00 | 10.50 | 3.0000000000000000 | 1;
SELECT CAST(DATE_TRUNC('week', CAST(("s"."sold" + INTERVAL '1 day') AS timestamp)) AS date) + INTERVAL '-1 day' AS "week", CAST(extract(day FROM age(DATE_TRUNC('day', sold), DATE '2024-01-01')) AS integer) FROM sales s ORDER BY 1, id
--> week:timestamp | extract:int4;
--> 2024-01-28 00:00:00 | 30;
--> 2024-02-04 00:00:00 | 3;
--> NULL | NULL;
--> NULL | NULL;
SELECT CAST(TRUNC(EXTRACT(YEAR FROM day)) AS INTEGER), (1 + CAST(EXTRACT(DOW FROM day) AS INTEGER)), ROUND(CAST(weight AS NUMERIC), 1), day + id * INTERVAL '1 DAY', STRPOS("Region", 'th'), LOG(units) FROM sales ORDER BY id -- roughly
--> trunc:int4 | ?column?:int4 | round:numeric | ?column?:timestamp | strpos:int4 | log:float8;
--> 2024 | 4 | 2.5 | 2024-02-01 00:00:00 | 4 | 0.47712125472;
--> 2024 | 1 | 3.5 | 2024-02-06 00:00:00 | 4 | 0.602059991328;
--> NULL | NULL | NULL | NULL | NULL | NULL;
--> NULL | NULL | NULL | NULL | NULL | 0.47712125472;
SELECT to_char(day, 'Mon') AS day, string_agg("Region", ',') FROM sales WHERE "Region" ~ 'th$' AND sold BETWEEN '2024-01-01T00:00:00Z' AND '2024-12-31T00:00:00Z' GROUP BY 1, extract(month FROM sales.day) ORDER BY extract(month FROM day)
--> day:text | string_agg:text;
--> Jan | north;
--> Feb | south;
SELECT id, tag FROM sales, unnest(tags) tag ORDER BY 1, 2
--> id:int4 | tag:text;
--> 1 | a;
--> 1 | b;
UPDATE sales SET units = units / 2, day = '2025-01-01', id = weight WHERE id = '2'
SELECT id, units, day FROM sales WHERE "Region" = 'south'
--> id:int4 | units:int8 | day:date;
--> 4 | 2 | 2025-01-01;

-- Several chunks.
CREATE TEMPORARY TABLE t AS SELECT i, i % 7 AS k, (i * 0.37)::numeric(12,2) AS n, DATE '2020-01-01' + i % 900 AS d, TIMESTAMP '2020-01-01' + i * INTERVAL '7 minutes' AS ts, 'w' || i % 13 AS s, CASE WHEN i % 11 > 0 THEN i END AS m FROM generate_series(1, 140000) i
SELECT date_trunc('quarter', ts), sum(i / 3), round(avg(n), 6), round(avg(m), 6), count(DISTINCT extract(dow FROM d)), max(ts - d), min(to_char(ts, 'Dy HH24')) FROM t WHERE s ~ '1$' AND k = ANY ('{1,2}') GROUP BY 1 ORDER BY 1 DESC LIMIT 2
--> date_trunc:timestamp | sum:int8 | round:numeric | round:numeric | count:int8 | max:interval | min:text;
--> 2021-10-01 00:00:00 | 17010460 | 50217.417500 | 135732.914956 | 7 | 674 days 03:28:00 | Fri 00;
--> 2021-07-01 00:00:00 | 33829327 | 45133.247500 | 121994.301189 | 7 | 633 days 18:35:00 | Fri 00;
SELECT k, (array_agg(m ORDER BY m, i))[1:2], md5(string_agg(s, '' ORDER BY i)), sum(n::int), sum(i::int8 * i) FROM t GROUP BY k ORDER BY k LIMIT 2
--> k:int4 | array_agg:1007 | md5:text | sum:int8 | sum:numeric;
--> 0 | {7,14} | 61ef51f204080940168ddba63ac49499 | 518026000 | 130676466830000;
--> 1 | {1,8} | 11eef7d8a374a378d9ef35aafcde3618 | 517981600 | 130659666710000;
