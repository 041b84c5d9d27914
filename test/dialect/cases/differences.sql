-- Text that Spark reads in another way.
SET TIME ZONE 'UTC'
SELECT "x", 'a\nb', E'a\tb', 'it''s' FROM (SELECT 1 AS x) t
--> x:int4 | ?column?:text | ?column?:text | ?column?:text;
--> 1 | a\\nb | a\tb | it's;
SELECT 'a' 'b'
--> error 42
SELECT Abc, "Abc", 1 AS MixedCase, 2 AS "MixedCase" FROM (SELECT 1 AS abc, 2 AS "Abc") t
--> abc:int4 | Abc:int4 | mixedcase:int4 | MixedCase:int4;
--> 1 | 2 | 1 | 2;
SELECT 7/2, -7/2, 7::int8/2, 7::int2/2::int2, 7/2.0, 7.0::float8/2, 7 % -2, 10/3.0
--> ?column?:int4 | ?column?:int4 | ?column?:int8 | ?column?:int2 | ?column?:numeric | ?column?:float8 | ?column?:int4 | ?column?:numeric;
--> 3 | -3 | 3 | 3 | 3.5000000000000000 | 3.5 | 1 | 3.3333333333333333;
SELECT 1/0
--> error 22
SELECT 1/3.0, 22.0/7000, 123456789.123/7 -- roughly
--> ?column?:numeric | ?column?:numeric | ?column?:numeric;
--> 0.333333333333 | 0.00314285714286 | 17636684.1604;
SELECT 2^3, 2^3^2, -2^2, 2*3^2, 5 # 3, 6 & 3, 6 | 3, 1 << 4, ~5
--> ?column?:float8 | ?column?:float8 | ?column?:float8 | ?column?:float8 | ?column?:int4 | ?column?:int4 | ?column?:int4 | ?column?:int4 | ?column?:int4;
--> 8 | 64 | 4 | 18 | 6 | 2 | 7 | 16 | -6;
SELECT log(100), log(1000::float8), ln(1), sqrt(16), power(2, 10), log10(10)
--> log:float8 | log:float8 | ln:float8 | sqrt:float8 | power:float8 | log10:float8;
--> 2 | 3 | 0 | 4 | 1024 | 1;
SELECT ln(0)
--> error 22
SELECT sqrt(-1)
--> error 22
SELECT x FROM (VALUES (2), (NULL), (1)) t(x) ORDER BY x
--> x:int4;
--> 1;
--> 2;
--> NULL;
SELECT x FROM (VALUES (2), (NULL), (1)) t(x) ORDER BY x DESC LIMIT 2
--> x:int4;
--> NULL;
--> 2;
SELECT x, rank() OVER (ORDER BY x), row_number() OVER (ORDER BY x DESC), dense_rank() OVER (ORDER BY x) FROM (VALUES (2), (NULL), (1)) t(x) ORDER BY 1
--> x:int4 | rank:int8 | row_number:int8 | dense_rank:int8;
--> 1 | 1 | 3 | 1;
--> 2 | 2 | 2 | 2;
--> NULL | 3 | 1 | 3;
SELECT row_number() OVER (), count(*) OVER (), ntile(2) OVER (ORDER BY x), avg(x) OVER () FROM (VALUES (5)) t(x)
--> row_number:int8 | count:int8 | ntile:int4 | avg:numeric;
--> 1 | 1 | 1 | 5.0000000000000000;
SELECT a[1], a[0], a[3], a[4], a[-1], a[2:3], a[:1], a[5:] FROM (SELECT ARRAY[10, 20, 30] AS a) t
--> a:int4 | a:int4 | a:int4 | a:int4 | a:int4 | a:1007 | a:1007 | a:1007;
--> 10 | NULL | 30 | NULL | NULL | {20,30} | {10} | {};
SELECT v[0], v[1], v[2], v, v::text, array_lower(v, 1), array_upper(v, 1) FROM (SELECT '4 5'::int2vector AS v) t
--> v:int2 | v:int2 | v:int2 | v:22 | v:text | array_lower:int4 | array_upper:int4;
--> 4 | 5 | NULL | 4 5 | 4 5 | 0 | 1;
SELECT concat('a', NULL, 1, true), 'a' || NULL, 'a' || 1 || true, concat(NULL), concat_ws(',', 1, NULL, 'b')
--> concat:text | ?column?:text | ?column?:text | concat:text | concat_ws:text;
--> a1t | NULL | a1true |  | 1,b;
SELECT ltrim('xxaxx', 'x'), rtrim('xxaxx', 'x'), btrim('xxaxx', 'x'), trim('xxaxx', 'x'), trim(LEADING 'x' FROM 'xxaxx'), trim(' a '), trim(BOTH FROM ' a ')
--> ltrim:text | rtrim:text | btrim:text | btrim:text | ltrim:text | btrim:text | btrim:text;
--> axx | xxa | a | a | axx | a | a;
SELECT substr('abcdef', -1, 4), substr('abcdef', 0), substr('abcdef', 0, 2), substr('abcdef', 2, 2), substring('abcdef' FROM 3), substring('abcdef' FOR 2), substr('a😀c', n, 2) FROM (VALUES (2)) t(n)
--> substr:text | substr:text | substr:text | substr:text | substring:text | substring:text | substr:text;
--> ab | abcdef | a | bc | cdef | ab | 😀c;
SELECT substr('abc', 1, -1)
--> error 22
SELECT left('abcde', -2), right('abcde', -2), left('abcde', 2), right('abcde', 2), left('ab', -5), right('ab', 5), right('ab', 0)
--> left:text | right:text | left:text | right:text | left:text | right:text | right:text;
--> abc | cde | ab | de |  | ab | ;
SELECT regexp_replace('aXbX', 'X', '-'), regexp_replace('aXbX', 'x', '-', 'gi'), regexp_replace('ab', '(a)(b)', '\2\1$1\&'), regexp_replace('abc', 'x*', '-', 'g')
--> regexp_replace:text | regexp_replace:text | regexp_replace:text | regexp_replace:text;
--> a-bX | a-b- | ba$1ab | -a-b-c-;
SELECT substring('order 66' FROM '[0-9]+'), substring('foobar' FROM 'o(.)b'), substring('abc' FROM 'x'), substring('abc', 'b.')
--> substring:text | substring:text | substring:text | substring:text;
--> 66 | o | NULL | bc;
SELECT extract(dow FROM DATE '2024-06-02'), extract(isodow FROM DATE '2024-06-02'), extract(epoch FROM DATE '2024-06-02'), extract(year FROM DATE '2024-06-02')
--> extract:numeric | extract:numeric | extract:numeric | extract:numeric;
--> 0 | 7 | 1717286400 | 2024;
SELECT extract(epoch FROM TIMESTAMP '2024-06-02 10:00:00.25'), extract(second FROM TIMESTAMP '2024-06-02 10:00:07.25'), date_part('dow', DATE '2024-06-02')
--> extract:numeric | extract:numeric | date_part:float8;
--> 1717322400.250000 | 7.250000 | 0;
SELECT date_trunc('month', DATE '2024-06-12'), date_trunc('month', TIMESTAMP '2024-06-12 10:00'), date_trunc('WEEK', TIMESTAMPTZ '2024-06-12 10:00+00')
--> date_trunc:timestamptz | date_trunc:timestamp | date_trunc:timestamptz;
--> 2024-06-01 00:00:00+00 | 2024-06-01 00:00:00 | 2024-06-10 00:00:00+00;
SELECT date_trunc('fortnight', TIMESTAMP '2024-06-12 10:00')
--> error 22
SELECT to_char(TIMESTAMP '2024-06-12 17:05:09', 'YYYY-mm-DD HH:MI:SS HH24'), to_date('2024-06-12', 'YYYY-MM-DD'), to_timestamp('2024-06-12 17:05:09.000123', 'YYYY-MM-DD HH24:MI:SS.US')
--> to_char:text | to_date:date | to_timestamp:timestamptz;
--> 2024-06-12 05:05:09 17 | 2024-06-12 | 2024-06-12 17:05:09.000123+00;
SELECT DATE '2024-03-01' - DATE '2024-02-01', DATE '2024-03-01' + INTERVAL '1 day', DATE '2024-03-01' + 1, DATE '2024-03-01' - 1, INTERVAL '1' DAY + DATE '2024-03-01'
--> ?column?:int4 | ?column?:timestamp | ?column?:date | ?column?:date | ?column?:timestamp;
--> 29 | 2024-03-02 00:00:00 | 2024-03-02 | 2024-02-29 | 2024-03-02 00:00:00;
SELECT INTERVAL '1 month 2 days 3 hours', INTERVAL '1 year' + INTERVAL '1 day', INTERVAL '36' HOUR, INTERVAL '2' MONTH
--> interval:interval | ?column?:interval | interval:interval | interval:interval;
--> 1 mon 2 days 03:00:00 | 1 year 1 day | 36:00:00 | 2 mons;
SELECT TIMESTAMP '2024-01-01 10:00:00+05', '2024-01-01 10:00:00+05'::timestamp, TIMESTAMP WITH TIME ZONE '2024-01-01 10:00:00+05', '2024-01-01T10:00:00Z'::timestamptz
--> timestamp:timestamp | timestamp:timestamp | timestamptz:timestamptz | timestamptz:timestamptz;
--> 2024-01-01 10:00:00 | 2024-01-01 10:00:00 | 2024-01-01 05:00:00+00 | 2024-01-01 10:00:00+00;
SELECT 0.1::float, 0.1::real, 0.1::float(24), 0.1::float(53), 0.1::double precision
--> float8:float8 | float4:float4 | float4:float4 | float8:float8 | float8:float8;
--> 0.1 | 0.1 | 0.1 | 0.1 | 0.1;
SELECT 2.675::numeric, CAST('1.250' AS numeric), 7::numeric, (0.1::float8 + 0.2::float8)::numeric, round(2.675::float8::numeric, 2), 12.345::numeric(5,1)
--> numeric:numeric | numeric:numeric | numeric:numeric | numeric:numeric | round:numeric | numeric:numeric;
--> 2.675 | 1.250 | 7 | 0.3 | 2.68 | 12.3;
SELECT 'a'::text, 1::int4, 1::int8, 1::int2, 1::float8, 'ab'::bytea, '\x00ff'::bytea, true::bool, 'a'::varchar, int4 '7'
--> text:text | int4:int4 | int8:int8 | int2:int2 | float8:float8 | bytea:bytea | bytea:bytea | bool:bool | varchar:varchar | int4:int4;
--> a | 1 | 1 | 1 | 1 | \\x6162 | \\x00ff | t | a | 7;
SELECT 2.7::int, 2.5::int, (-2.5)::int, 2.5::float8::int, 3.5::float8::int8, CAST(x AS integer) FROM (VALUES (0.5)) t(x)
--> int4:int4 | int4:int4 | int4:int4 | int4:int4 | int8:int8 | x:int4;
--> 3 | 3 | -3 | 2 | 4 | 1;
SELECT 'abcdef'::varchar(3), 12345::varchar(2), 'a'::char(3), 'a'::char(3) || 'b', length('a'::char(3)), 'a'::char(3) = 'a'
--> varchar:varchar | varchar:varchar | bpchar:bpchar | ?column?:text | length:int4 | ?column?:bool;
--> abc | 12 | a   | ab | 1 | t;
SELECT round(2.5::float8), round(3.5::float8), round(2.5), round(-2.5), round(2.345, 2), round(7), round(7, 2), round(1234.5, -2)
--> round:float8 | round:float8 | round:numeric | round:numeric | round:numeric | round:float8 | round:numeric | round:numeric;
--> 2 | 4 | 3 | -3 | 2.35 | 7 | 7.00 | 1200;
SELECT avg(x), sum(x), sum(x::int8), sum(x::int2), avg(x::float8), avg(x * 1.5), count(*), min(x), 1e3, 1.5e-2 FROM (VALUES (1), (2), (NULL)) t(x)
--> avg:numeric | sum:int8 | sum:numeric | sum:int8 | avg:float8 | avg:numeric | count:int8 | min:int4 | ?column?:numeric | ?column?:numeric;
--> 1.5000000000000000 | 3 | 3 | 3 | 1.5 | 2.2500000000000000 | 3 | 1 | 1000 | 0.015;
SELECT avg(x), sum(x), array_agg(x), string_agg(x::text, ',') FROM (VALUES (1)) t(x) WHERE x > 1
--> avg:numeric | sum:int8 | array_agg:1007 | string_agg:text;
--> NULL | NULL | NULL | NULL;
SELECT avg(DISTINCT x), avg(x) FILTER (WHERE x > 1), array_agg(x ORDER BY x DESC), array_agg(DISTINCT x) FROM (VALUES (2), (NULL), (1), (2)) t(x)
--> avg:numeric | avg:numeric | array_agg:1007 | array_agg:1007;
--> 1.5000000000000000 | 2.0000000000000000 | {NULL,2,2,1} | {1,2,NULL};
SELECT 1, 1 + 1, (SELECT 2 AS two), (SELECT 2), EXISTS (SELECT 1), x::text, (x + 1)::text, CASE WHEN x = 1 THEN 1 END, CASE WHEN x = 2 THEN 1 ELSE x END, coalesce(x, 0), nullif(x, 2), greatest(x, 2), x IN (1), NULL, 'a', -x, t.x FROM (VALUES (1)) t(x)
--> ?column?:int4 | ?column?:int4 | two:int4 | ?column?:int4 | exists:bool | x:text | text:text | case:int4 | x:int4 | coalesce:int4 | nullif:int4 | greatest:int4 | ?column?:bool | ?column?:text | ?column?:text | ?column?:int4 | x:int4;
--> 1 | 2 | 2 | 2 | t | 1 | 2 | 1 | 1 | 1 | 1 | 2 | t | NULL | a | -1 | 1;
SELECT * FROM (VALUES (1, 'a')) t
--> column1:int4 | column2:text;
--> 1 | a;
SELECT 1 AS a, a + 1
--> error 42

-- A quotient of constants has the scale that its operands' values call for.
SELECT 1.0 / 3, 10.0 / 3, 100000 / 3.0, 1e30 / 7, 0.0 / 3, -1.0 / 300000000000, 1e-12::numeric / 3, 2 / 0.0003, 1.0 / 3 / 7, 3.0 / 3
--> ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric;
--> 0.33333333333333333333 | 3.3333333333333333 | 33333.333333333333 | 142857142857142857142857142857 | 0.00000000000000000000 | -0.0000000000033333333333333333 | 0.00000000000033333333333333333333 | 6666.6666666666666667 | 0.04761904761904761905 | 1.00000000000000000000;
SELECT 1e-20::numeric / 3, 1e-25 / -7 -- roughly
--> ?column?:numeric | ?column?:numeric;
--> 3.33333333333e-21 | -1.42857142857e-26;
SELECT 1e-35::numeric, 1e35::numeric / 1e-1
--> numeric:numeric | ?column?:numeric;
--> 0.00000000000000000000000000000000001 | 1000000000000000000000000000000000000.0;
SELECT $1::numeric / 3 -- with ["0.000000000001"]
--> parameters numeric
--> ?column?:numeric;
--> 0.00000000000033333333333333333333;
SELECT x / 1000000000000, x / 3e10 > 0 FROM (VALUES (0.01 * 100), (250)) t(x) -- roughly
--> ?column?:numeric | ?column?:bool;
--> 1e-12 | t;
--> 2.5e-10 | t;
