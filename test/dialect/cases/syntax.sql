-- Types and syntax that catalog queries use.
SET TIME ZONE 'UTC'
SELECT 26::oid, '26'::oid, 'a'::name, 'rx'::"char", '1 2'::oidvector, 1::pg_catalog.int4, 26::oid::int8, ARRAY[1]::oid[], 26::oid = '26'
--> oid:oid | oid:oid | name:19 | char:char | oidvector:30 | int4:int4 | int8:int8 | array:1028 | ?column?:bool;
--> 26 | 26 | a | r | 1 2 | 1 | 26 | {1} | t;
SELECT 'A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11'::uuid, TIME '08:05:01.5', TIMESTAMP '2024-01-01 10:11:12'::time, TIME '23:00' + INTERVAL '2 hours', DATE '2024-01-01' + TIME '10:00'
--> uuid:uuid | time:time | time:time | ?column?:time | ?column?:timestamp;
--> a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11 | 08:05:01.5 | 10:11:12 | 01:00:00 | 2024-01-01 10:00:00;
SELECT 'pg_class'::regclass, 'pg_class'::regclass::oid, 1259::regclass, 1259::regclass::text, 'int4'::regtype, 23::regtype::text, 'pg_catalog'::regnamespace::oid, 1259 = 'pg_class'::regclass
--> regclass:regclass | oid:oid | regclass:regclass | text:text | regtype:regtype | text:text | oid:oid | ?column?:bool;
--> pg_class | 1259 | pg_class | pg_class | integer | integer | 11 | t;
SELECT pg_typeof(1), pg_typeof(1.5), pg_typeof('a'::text), pg_typeof(ARRAY[1]), pg_typeof(now())::text
--> pg_typeof:regtype | pg_typeof:regtype | pg_typeof:regtype | pg_typeof:regtype | pg_typeof:text;
--> integer | numeric | text | integer[] | timestamp with time zone;
SELECT typname, typinput, typinput = 'int4in'::regproc, oid::regtype FROM pg_catalog.pg_type WHERE oid = '23'
--> typname:19 | typinput:regproc | ?column?:bool | oid:regtype;
--> int4 | int4in | t | integer;
SELECT 'no_such_table'::regclass
--> error 42
SELECT 'abc' ~ '^a', 'abc' !~ 'b', 'ABC' ~* 'b', 'ABC' !~* 'b', 'abc' OPERATOR(pg_catalog.~) '^(abc)$' COLLATE pg_catalog.default, 1 OPERATOR(pg_catalog.+) 2, 'abc' ~~ 'a%'
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:int4 | ?column?:bool;
--> t | f | t | f | t | 3 | t;
SELECT E'a\nb' ~ 'a.b', E'a\n' ~ 'a$', 'a b' ~ '\mb\M', 'a]' ~ '^[]a]+$', 'a1' ~ '^[[:alpha:]][[:digit:]]$', 'a{' ~ 'a{', 'a&' ~ '[&&]', NULL ~ 'a'
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool;
--> t | f | t | t | t | t | t | NULL;
SELECT 'abc' SIMILAR TO 'a%', 'abc' SIMILAR TO 'a', 'a.c' NOT SIMILAR TO '(a|b)._', 'a%' SIMILAR TO 'a#%' ESCAPE '#'
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool;
--> t | f | f | t;
SELECT 1 = ANY (ARRAY[1, 2]), 3 = ANY ('{1,2}'), 3 = ANY ('{1,NULL}'), 3 <> ALL ('{1,2}'::int[]), 3 > ALL (ARRAY[1, 2]), 1 = ANY ('{}'), NULL::int = ALL ('{}'), 1 = ANY (NULL), 'b' = ANY ('{a,b}')
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool;
--> t | f | NULL | t | t | f | t | NULL | t;
SELECT x, x = ANY (a), x < ALL (a), x >= SOME (a) FROM (VALUES (1, ARRAY[1, 2]), (0, ARRAY[1, NULL]), (NULL, ARRAY[1]), (5, NULL)) t(x, a)
--> x:int4 | ?column?:bool | ?column?:bool | ?column?:bool;
--> 1 | t | f | t;
--> 0 | NULL | NULL | NULL;
--> NULL | NULL | NULL | NULL;
--> 5 | NULL | NULL | NULL;
SELECT 'abc' LIKE ANY (ARRAY['x%', 'a%']), 'abc' NOT LIKE ALL (ARRAY['x%', 'a%']), 'abc' ~ ANY ('{x,b}'), 3 > ALL (SELECT 1 UNION SELECT 2), 3 < ANY (SELECT 1), 2 = ANY (SELECT 2)
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool;
--> t | f | t | t | f | t;
SELECT count(*) = ANY (ARRAY[1, 2]), max(x) > ALL (array_agg(x)) FROM (VALUES (1), (2)) t(x)
--> ?column?:bool | ?column?:bool;
--> t | f;
SELECT '{1,2,NULL}'::int[], '{a,"b c","d\"e",""}'::text[], '{a,"b c"}'::text[]::text, ARRAY[]::int[], ARRAY[1.5, 2.5]::int[], ARRAY['1', '2']::int[], '{t,off}'::bool[]
--> int4:1007 | text:1009 | text:text | array:1007 | array:1007 | array:1007 | bool:1000;
--> {1,2,NULL} | {a,\"b c\",\"d\\\"e\",\"\"} | {a,\"b c\"} | {} | {2,3} | {1,2} | {t,f};
SELECT '{1,x}'::int[]
--> error 22
SELECT ARRAY(SELECT x FROM (VALUES (1), (3), (NULL), (2)) t(x) ORDER BY x DESC), ARRAY(SELECT 1 WHERE false), ARRAY(SELECT x FROM generate_series(1, 9) x ORDER BY -x LIMIT 2)
--> array:1007 | array:1007 | array:1007;
--> {NULL,3,2,1} | {} | {9,8};
SELECT n, ARRAY(SELECT x * n FROM generate_series(1, 3) x WHERE x <= n ORDER BY x DESC) FROM generate_series(0, 2) n ORDER BY n
--> n:int4 | array:1007;
--> 0 | {};
--> 1 | {1};
--> 2 | {4,2};
SELECT 1 = '1', 1.5 < '1.55', true = 't', DATE '2024-01-01' < '2024-01-02', 1 + '2', 2 IN ('1', '2'), coalesce(NULL::int, '5'), ARRAY[1] = '{1}', ARRAY[1] || '{2}', CASE WHEN true THEN '3' ELSE 1 END, 2 BETWEEN '1' AND '3'
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:int4 | ?column?:bool | coalesce:int4 | ?column?:bool | ?column?:1007 | case:int4 | ?column?:bool;
--> t | t | t | t | 3 | t | 5 | t | {1,2} | 3 | t;
SELECT 1 = 'x'
--> error 22
SELECT TIMESTAMP '2024-01-01' + '1 day', TIMESTAMP '2024-01-03' - '2024-01-01', INTERVAL '1 day' * '2', INTERVAL '1 day' > '23 hours'
--> ?column?:timestamp | ?column?:interval | ?column?:interval | ?column?:bool;
--> 2024-01-02 00:00:00 | 2 days | 2 days | t;
SELECT 1.5::float8::text, 1e20::float8::text, 100::float8::text, true::text, DATE '2024-01-01'::text, TIMESTAMPTZ '2024-01-01 10:00+02'::text, 1.50::text, '\x01'::bytea::text, ROW(1, 'a b', NULL)::text
--> text:text | text:text | text:text | text:text | text:text | text:text | text:text | text:text | row:text;
--> 1.5 | 1e+20 | 100 | true | 2024-01-01 | 2024-01-01 08:00:00+00 | 1.50 | \\x01 | (1,\"a b\",);
SELECT * FROM generate_series(1, 3)
--> generate_series:int4;
--> 1;
--> 2;
--> 3;
SELECT s, s.s FROM generate_series(5, 1, -2) s
--> s:int4 | s:int4;
--> 5 | 5;
--> 3 | 3;
--> 1 | 1;
SELECT * FROM generate_series(1, 2) AS s(r), pg_catalog.generate_series(1, r) u ORDER BY 1, 2
--> r:int4 | u:int4;
--> 1 | 1;
--> 2 | 1;
--> 2 | 2;
SELECT * FROM generate_series(1.0, 2, 0.5) a, generate_series(3000000000, 3000000000) b
--> a:numeric | b:int8;
--> 1.0 | 3000000000;
--> 1.5 | 3000000000;
--> 2.0 | 3000000000;
SELECT * FROM generate_series(DATE '2024-01-31', DATE '2024-03-31', '1 month') d
--> d:timestamptz;
--> 2024-01-31 00:00:00+00;
--> 2024-02-29 00:00:00+00;
--> 2024-03-29 00:00:00+00;
SELECT generate_series(TIMESTAMP '2024-01-01', '2024-01-01 12:00', INTERVAL '6 hours')
--> generate_series:timestamp;
--> 2024-01-01 00:00:00;
--> 2024-01-01 06:00:00;
--> 2024-01-01 12:00:00;
SELECT * FROM generate_series(1, 3, 0)
--> error 22
SELECT count(*), sum(i) FROM generate_series(1, 5000000) i
--> count:int8 | sum:int8;
--> 5000000 | 12500002500000;
SELECT * FROM unnest(ARRAY['a', 'b']) WITH ORDINALITY
--> unnest:text | ordinality:int8;
--> a | 1;
--> b | 2;
SELECT * FROM unnest(ARRAY['a', 'b'], ARRAY[1]) WITH ORDINALITY AS t(x, y, n)
--> x:text | y:int4 | n:int8;
--> a | 1 | 1;
--> b | NULL | 2;
SELECT * FROM upper('a'), string_to_array('a,b', ',') s, (SELECT 1, 2 AS b) q(a)
--> upper:text | s:1009 | a:int4 | b:int4;
--> A | {a,b} | 1 | 2;
SELECT i, trim(s[i]) FROM generate_series(array_lower(string_to_array('a, b', ','), 1), array_upper(string_to_array('a, b', ','), 1)) AS i, string_to_array('a, b', ',') s ORDER BY 1
--> i:int4 | btrim:text;
--> 1 | a;
--> 2 | b;
SELECT k, e FROM (VALUES (1, ARRAY[7, 8]), (2, ARRAY[]::int[])) t(k, a) LEFT JOIN LATERAL unnest(a) e ON true ORDER BY 1, 2
--> k:int4 | e:int4;
--> 1 | 7;
--> 1 | 8;
--> 2 | NULL;
SELECT unnest(a), generate_subscripts(a, 1), generate_series(1, 3) * 10 AS tens FROM (SELECT ARRAY['x', 'y'] AS a) t
--> unnest:text | generate_subscripts:int4 | tens:int4;
--> x | 1 | 10;
--> y | 2 | 20;
--> NULL | NULL | 30;
SELECT generate_series(1, generate_series(1, 2)), unnest(NULL::int[])
--> generate_series:int4 | unnest:int4;
--> 1 | NULL;
--> 1 | NULL;
--> 2 | NULL;
SELECT generate_series(1, 2), count(*) OVER (), generate_series(1, 2) + row_number() OVER ()
--> generate_series:int4 | count:int8 | ?column?:int8;
--> 1 | 1 | 2;
--> 2 | 1 | 3;
SELECT unnest(array_agg(x ORDER BY x DESC)) FROM (VALUES (1), (2)) t(x)
--> unnest:int4;
--> 2;
--> 1;
SELECT (information_schema._pg_expandarray(v)).n, (information_schema._pg_expandarray(v)).x FROM (SELECT '4 5'::int2vector AS v) t
--> n:int4 | x:int2;
--> 1 | 4;
--> 2 | 5;
SELECT (r.keys).x, (keys).n FROM (SELECT information_schema._pg_expandarray(ARRAY['a', 'b']) AS keys) r
--> x:text | n:int4;
--> a | 1;
--> b | 2;
SELECT * FROM information_schema._pg_expandarray(ARRAY[7]) e
--> x:int4 | n:int4;
--> 7 | 1;
SELECT k, (SELECT sum(e) FROM unnest(a) e), EXISTS (SELECT 1 FROM unnest(a) e WHERE e = k) FROM (VALUES (1, ARRAY[1, 2]), (2, ARRAY[5])) t(k, a) ORDER BY k
--> k:int4 | sum:int8 | exists:bool;
--> 1 | 3 | t;
--> 2 | 5 | f;
SELECT string_agg(x, ',' ORDER BY n DESC), array_agg(n ORDER BY x DESC), bool_and(n > 0), bool_or(n > 1), json_agg(x ORDER BY x) FROM (VALUES ('a', 1), ('b', 2)) t(x, n)
--> string_agg:text | array_agg:1007 | bool_and:bool | bool_or:bool | json_agg:json;
--> b,a | {2,1} | t | t | [\"a\", \"b\"];
SELECT n, (WITH RECURSIVE up(id, depth) AS (SELECT parent, 0 FROM (VALUES (1, 0), (2, 1), (3, 2)) p(id, parent) WHERE id = n UNION ALL SELECT p.parent, depth + 1 FROM (VALUES (1, 0), (2, 1), (3, 2)) p(id, parent), up WHERE up.id = p.id) SELECT depth FROM up ORDER BY depth DESC LIMIT 1) FROM generate_series(1, 4) n ORDER BY n
--> n:int4 | depth:int4;
--> 1 | 0;
--> 2 | 1;
--> 3 | 2;
--> 4 | NULL;
SELECT n, (WITH RECURSIVE c(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM c WHERE i < n) SELECT sum(i) FROM c) FROM (VALUES (3), (NULL), (3), (200)) t(n) ORDER BY n
--> n:int4 | sum:int8;
--> 3 | 6;
--> 3 | 6;
--> 200 | 20100;
--> NULL | 1;
SELECT DISTINCT ON (k) k, v FROM (VALUES (1, 'a', 1), (1, 'b', 2), (2, 'c', 1)) t(k, v, w) ORDER BY k, w DESC
--> k:int4 | v:text;
--> 1 | b;
--> 2 | c;
SELECT -x AS x FROM (VALUES (1), (2)) t(x) ORDER BY x + 0
--> x:int4;
--> -1;
--> -2;
SELECT x / 2 AS x, count(*) FROM (VALUES (1), (2), (3)) t(x) GROUP BY x / 2 ORDER BY x / 2 DESC
--> x:int4 | count:int8;
--> 1 | 2;
--> 0 | 1;
SELECT 1 AS select, 2 AS table, 3 AS "from" LIMIT NULL OFFSET 0
--> select:int4 | table:int4 | from:int4;
--> 1 | 2 | 3;
SELECT 1 IN (SELECT NULL::int), 1 NOT IN (SELECT NULL::int)
--> ?column?:bool | ?column?:bool;
--> NULL | NULL;
SELECT 1 GROUP BY 2
--> error 42
SELECT NULL AS a, 'x'::name AS b UNION ALL SELECT 1, 'y'::name
--> a:int4 | b:19;
--> NULL | x;
--> 1 | y;

-- Parameters take their types from their places.
SELECT $1 + 1, $2 || 'x', $3::int8, 1.5 * $4, $5 -- with [1, "a", 3, "2.25", "z"]
--> parameters int4, text, int8, numeric, text
--> ?column?:int4 | ?column?:text | int8:int8 | ?column?:numeric | ?column?:text;
--> 2 | ax | 3 | 3.375 | z;
SELECT x FROM (VALUES (1), (2)) t(x) WHERE x = ANY ($1) AND $2 AND x BETWEEN $3 AND $4 LIMIT $5 -- with ["{2,3}", true, 0, 9, 5]
--> parameters 1007, bool, int4, int4, int8
--> x:int4;
--> 2;
SELECT 23::oid = ANY ($1::oid[]), 'a'::name = $2, $3 = ANY (ARRAY[1]), DATE '2024-01-01' < $4, 5 IN ($5, 6) -- with ["{23}", "a", 1, "2024-01-02", 5]
--> parameters 1028, 19, int4, date, int4
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool;
--> t | t | t | t | t;
SELECT substr($1, $2), TIMESTAMP '2024-01-01' + $3, to_timestamp($4), coalesce($5, 1), CASE WHEN $6 THEN $7 ELSE 2::int8 END, (ARRAY[4])[$8] -- with ["abc", 2, "1 day", 0, null, true, 7, 1]
--> parameters text, int4, interval, float8, int4, bool, int8, int4
--> substr:text | ?column?:timestamp | to_timestamp:timestamptz | coalesce:int4 | case:int8 | array:int4;
--> bc | 2024-01-02 00:00:00 | 1970-01-01 00:00:00+00 | 1 | 7 | 4;
SELECT * FROM generate_series(1, $1), date_trunc($2, TIMESTAMP '2024-05-05') -- with [2, "year"]
--> parameters int4, text
--> generate_series:int4 | date_trunc:timestamp;
--> 1 | 2024-01-01 00:00:00;
--> 2 | 2024-01-01 00:00:00;
SELECT 1 UNION SELECT $1 ORDER BY 1 -- with [5]
--> parameters int4
--> ?column?:int4;
--> 1;
--> 5;

-- Rows, and constants outside calls.
SELECT (i, s) = (1, 'a'), (i, s) <> (1, 'b'), (i, s) < (2, 'a'), (i, s) >= (1, 'a'), (i, s) IN ((1, 'a'), (3, 'c')), ROW(i, s) IS NULL, (i, s) IS NOT NULL, (i, s) IS DISTINCT FROM (NULL, NULL) FROM (VALUES (1, 'a'), (1, NULL), (NULL, NULL), (2, 'b')) t(i, s)
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool;
--> t | t | t | t | t | f | t | t;
--> NULL | NULL | t | NULL | NULL | f | f | t;
--> NULL | NULL | NULL | NULL | NULL | t | f | f;
--> f | t | f | t | f | f | t | t;
SELECT * FROM (VALUES (1, DATE '2024-01-01'), ('2', '2024-01-02'), (NULL, NULL)) v WHERE 't' LIMIT '2'
--> column1:int4 | column2:date;
--> 1 | 2024-01-01;
--> 2 | 2024-01-02;
SELECT 1 WHERE NULL
--> ?column?:int4;
SELECT DISTINCT i + 1 AS k, t.i / 2 FROM (VALUES (1), (2), (1)) t(i) ORDER BY t.i / 2 DESC, i + 1
--> k:int4 | ?column?:int4;
--> 3 | 1;
--> 2 | 0;
SELECT 'x' || 'pg_type'::regclass, format('%s', 23::regtype), concat(23::regtype), ARRAY[23]::regtype[], '{int4}'::regtype[]::oid[], 65::"char", 'A'::"char"::int
--> ?column?:text | format:text | concat:text | array:2211 | oid:1028 | char:char | int4:int4;
--> xpg_type | integer | integer | {integer} | {23} | A | 65;
SELECT EXISTS (SELECT FROM ONLY pg_type), N'a' || 'b', 1e300::float8, width_bucket(2.5, 0, 10, 5)
--> exists:bool | ?column?:text | float8:float8 | width_bucket:int4;
--> t | ab | 1e+300 | 2;
SELECT pg_typeof('r'::"char"), 23::oid = ANY ('{int4,text}'::regtype[]), -1.5e+300::float8, 1e-300::float8 > 0
--> pg_typeof:regtype | ?column?:bool | ?column?:float8 | ?column?:bool;
--> \"char\" | t | -1.5e+300 | t;
