-- Integer division, NULL order and names
SELECT n_nationkey / 2, NULLIF(n_regionkey, 1) AS "Region", n_name || '#' || n_nationkey FROM nation ORDER BY 2 DESC, 3 LIMIT 8;

-- A monthly chart
SET TIME ZONE 'Europe/Paris';
SELECT date_trunc('month', o_orderdate::timestamp) AS month, count(*), sum(o_totalprice), avg(o_totalprice), avg(o_custkey)
FROM orders WHERE o_orderdate >= '1998-01-01' GROUP BY 1 ORDER BY 1;

-- Decimal arithmetic keeps PostgreSQL's digits
SELECT sum(l_extendedprice * (1 - l_discount)) / sum(l_quantity), round(avg(l_tax) * 100, 3), sum(l_tax::numeric + 0.5), max(l_extendedprice / 7)
FROM lineitem JOIN orders ON l_orderkey = o_orderkey GROUP BY o_orderstatus ORDER BY o_orderstatus;

-- Dates
SELECT extract(dow FROM o_orderdate), extract(epoch FROM o_orderdate), o_orderdate + INTERVAL '1 month 2 hours', o_orderdate - DATE '1995-01-01',
  to_char(o_orderdate, 'FMDDth Mon YYYY')
FROM orders ORDER BY o_orderkey LIMIT 5;

-- Functions of its own, beneath a join
SELECT a.* FROM region JOIN (
  SELECT n_regionkey AS k, left(n_name, -2), right(n_name, 3), right(n_name, -1), substr(n_name, n_nationkey::int - 3, 5), floor(n_nationkey / 2.5::float8),
    ceil(sqrt(n_nationkey)), trunc(-ln(n_nationkey + 1)), n_nationkey ^ 2, (string_to_array(n_name, ' '))[2]
  FROM nation
) a ON k = r_regionkey ORDER BY 2;

-- IN can be unknown
SELECT r_regionkey, r_regionkey IN (SELECT NULLIF(n_regionkey, 2) FROM nation), r_regionkey NOT IN (SELECT NULLIF(n_regionkey, 2) FROM nation WHERE n_regionkey < 2)
FROM region ORDER BY 1;

-- DISTINCT ON, ILIKE and ANY
SELECT DISTINCT ON (n_regionkey) n_regionkey, n_name, rank() OVER (ORDER BY n_name) FROM nation
WHERE n_name ILIKE '%a%' AND n_regionkey = ANY (ARRAY[0, 1, 3]) ORDER BY n_regionkey, n_name DESC;

-- Ordered aggregates and series
SELECT g, string_agg(n_name, ',' ORDER BY n_name DESC), bool_and(n_nationkey > 1),
  array_agg(NULLIF(n_nationkey, 8) ORDER BY n_name DESC) FILTER (WHERE g > 1), array_agg(DISTINCT NULLIF(n_nationkey % 3, 0))
FROM generate_series(1, 3) g JOIN nation ON n_regionkey = g GROUP BY g ORDER BY g;
