-- Values of every type, as parameters and as rows
CREATE TEMP VIEW one AS SELECT 1Y a, -2S b, 9223372036854775807L c, 1.5F d, double('-0.0') e, double('nan') f,
  -12345678901234567890.120 g, X'00ff' h, DATE '1500-03-01' i, TIMESTAMP '2024-03-10 02:30:00.000001' j,
  TIMESTAMP_NTZ '1969-12-31 23:59:59.5' k, INTERVAL '-14' MONTH l, INTERVAL '3 04' DAY TO HOUR m, make_interval(1, 0, 0, 2, 3) n,
  array(1, NULL) o, map('k', array(0.5)) p, named_struct('a b', 1, 'c`d', named_struct('e', '')) q, NULL r, '🔥' s, false t;
CREATE TEMPORARY TABLE copied AS SELECT * EXCEPT (r) FROM one;
SELECT * FROM one, copied, range(1);

-- Grouping sets, FILTER and WITHIN GROUP
SELECT n_regionkey, grouping_id(), sum(length(n_name)) FILTER (WHERE n_nationkey > 3),
  percentile_disc(0.3) WITHIN GROUP (ORDER BY n_nationkey DESC), listagg(n_name, '/') WITHIN GROUP (ORDER BY n_name),
  approx_count_distinct(n_name)
FROM nation GROUP BY ROLLUP (n_regionkey) ORDER BY 2, 1;

-- DISTINCT aggregates
SELECT count(DISTINCT n_regionkey, length(n_name)), sum(DISTINCT n_regionkey) FILTER (WHERE n_nationkey > 20) FROM nation;

-- Window frames
SELECT o_orderkey, sum(o_totalprice) OVER (ORDER BY o_orderdate DESC RANGE BETWEEN INTERVAL '90' DAY PRECEDING AND CURRENT ROW),
  count(*) OVER (ORDER BY o_totalprice RANGE BETWEEN 9999.5 PRECEDING AND 5000 FOLLOWING),
  lag(nullif(o_orderstatus, 'O')) IGNORE NULLS OVER w, min(o_orderdate) OVER (w ROWS BETWEEN 2 PRECEDING AND 1 PRECEDING)
FROM orders WHERE o_orderkey < 70 WINDOW w AS (ORDER BY o_orderkey) ORDER BY 1;

-- Recursion, a shared subplan and set operations
WITH RECURSIVE up(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM up WHERE n < 3), keys AS (SELECT n_regionkey k FROM nation)
SELECT k FROM keys EXCEPT ALL (SELECT n FROM up UNION ALL SELECT k FROM keys WHERE k > 3) ORDER BY 1 LIMIT 9 OFFSET 4;

-- Generators, lambdas and fields
SELECT r_name, part.word, aggregate(array(i, r_regionkey), 0L, (a, b) -> a + b), array(part).word[0]
FROM region, LATERAL posexplode(transform(split(r_name, ' '), w -> named_struct('word', w))) AS p(i, part) ORDER BY 1, 2;

-- Functions that Spark has under no such name
SELECT extract(SECOND FROM t), extract(YEAROFWEEK FROM t), extract(DOW_ISO FROM t), extract(HOUR FROM make_dt_interval(0, id)),
  locate('a', 'banana', id), id BETWEEN 2 AND 3, nullif(id, 2), map(id, 'x')[1], timestampadd(MONTH, id, t), timestampdiff(DAY, t, now()) > 0,
  try_to_date(string(id), 'yyyy'), try_to_timestamp(string(id)), 10 / id
FROM (SELECT int(id) id, timestamp_micros(id * 123456789012345) t FROM range(1, 4)) ORDER BY t;

-- Windows of time
SELECT window.start, window_time(window), count(*) FROM (SELECT CAST(o_orderdate AS TIMESTAMP_NTZ) t FROM orders WHERE o_orderkey < 9)
GROUP BY window(t, '100 days', '40 days', '1 hour') ORDER BY 1;

-- A view keeps its time zone, and a SQL function its meaning
SET TIME ZONE 'Asia/Kolkata';
CREATE TEMP VIEW clock AS SELECT id, minute(timestamp_seconds(id)) m FROM range(2);
CREATE TEMPORARY FUNCTION region_of(k BIGINT) RETURNS STRING RETURN (SELECT max(r_name) FROM region WHERE r_regionkey = k);
SET TIME ZONE 'UTC';
SELECT m, region_of(id) FROM clock ORDER BY id;

-- Out of ANSI mode
SET spark.sql.ansi.enabled = false;
SELECT 1 / id, int(concat('x', id)), array(1)[id], 2147483647 + int(id) FROM range(2) ORDER BY id;
