-- Numbers
SELECT trunc(2.789), trunc(-2.789, 2), trunc(-2.7::float8), floor(2.5), floor(2.5::float8), ceil(7), ceiling(-2.5), sign(-8.4), sign(3), div(9.5, 2), mod(7, 2), abs(-2)
--> trunc:numeric | trunc:numeric | trunc:float8 | floor:numeric | floor:float8 | ceil:float8 | ceiling:numeric | sign:numeric | sign:float8 | div:numeric | mod:int4 | abs:int4;
--> 2 | -2.78 | -2 | 2 | 2 | 7 | -2 | -1 | 1 | 4 | 1 | 2;
SELECT 1.123456789012::numeric(30,12) * 2.000000001::numeric(30,9), x::numeric * x::numeric, x::numeric + 1, sum(x::numeric) OVER () FROM (VALUES (1.0000001::float8)) t(x) -- roughly
--> ?column?:numeric | ?column?:numeric | ?column?:numeric | sum:numeric;
--> 2.24691357915 | 1.0000002 | 2.0000001 | 1.0000001;
SELECT to_char(1234.567, '9,999.99'), to_char(-12, '9999'), to_char(0.5, '0.99'), to_char(0.5, '9.99'), to_char(12.5, 'FM999.99'), to_char(7, '000'), to_char(12345, '99'), to_char(5, 'S99'), to_char(-5, '99MI'), to_char(0, '999'), to_char(1234567.1, 'FM9G999G990D00'), to_char(12, '9,999')
--> to_char:text | to_char:text | to_char:text | to_char:text | to_char:text | to_char:text | to_char:text | to_char:text | to_char:text | to_char:text | to_char:text | to_char:text;
-->  1,234.57 |   -12 |  0.50 |   .50 | 12.5 |  007 |  ## |  +5 |  5- |    0 | 1,234,567.10 |     12;
SELECT pg_size_pretty(0::int8), pg_size_pretty(10239::int8), pg_size_pretty(10240::int8), pg_size_pretty(123456789::int8), pg_size_pretty(-20000000000), to_hex(255), to_hex(-1::int8)
--> pg_size_pretty:text | pg_size_pretty:text | pg_size_pretty:text | pg_size_pretty:text | pg_size_pretty:text | to_hex:text | to_hex:text;
--> 0 bytes | 10239 bytes | 10 kB | 118 MB | -19 GB | ff | ffffffffffffffff;

-- Text
SELECT strpos('harbour', 'r'), strpos('a', 'x'), position('b' IN 'abc'), starts_with('abc', 'ab'), initcap('north-EAST side2b'), chr(8364), split_part('a,b', ',', 2), lpad('a', 3, '0'), length('é'), upper('a'::name), overlay('abcd' PLACING 'x' FROM 2 FOR 2)
--> strpos:int4 | strpos:int4 | position:int4 | starts_with:bool | initcap:text | chr:text | split_part:text | lpad:text | length:int4 | upper:text | overlay:text;
--> 3 | 0 | 2 | t | North-East Side2b | € | b | 00a | 1 | A | axd;
SELECT quote_ident('abc'), quote_ident('Abc'), quote_ident('user'), quote_ident('a"b'), quote_literal('it''s'), quote_literal('a\b'), quote_literal(12), quote_nullable(NULL)
--> quote_ident:text | quote_ident:text | quote_ident:text | quote_ident:text | quote_literal:text | quote_literal:text | quote_literal:text | quote_nullable:text;
--> abc | \"Abc\" | \"user\" | \"a\"\"b\" | 'it''s' | E'a\\\\b' | '12' | NULL;
SELECT parse_ident('"Sales".Orders'), parse_ident('f(int)', false)
--> parse_ident:1009 | parse_ident:1009;
--> {Sales,orders} | {f};
SELECT parse_ident('a.')
--> error 22
SELECT format('%I.%I', 'public', 'My table'), format('%s|%L|%L|%%', NULL, NULL, 'a''b'), format('%2$s %1$s', 1, true), format('%5s|%-5s|', 'a', 'b')
--> format:text | format:text | format:text | format:text;
--> public.\"My table\" | |NULL|'a''b'|% | t 1 |     a|b    |;
SELECT format('%s %s', 1)
--> error 22
SELECT encode('abc'::bytea, 'hex'), encode('abc', 'base64'), decode('00ff', 'hex'), encode('\x00415c', 'escape'), convert_from('\xc3a9'::bytea, 'UTF8'), convert_to('é', 'LATIN1'), '\x01'::bytea || '\x02'
--> encode:text | encode:text | decode:bytea | encode:text | convert_from:text | convert_to:bytea | ?column?:bytea;
--> 616263 | YWJj | \\x00ff | \\000A\\\\ | é | \\xe9 | \\x0102;
SELECT regexp_match('k=v', '(.)=(x)?'), regexp_match('a', 'b'), (regexp_matches('ab12', '[0-9]+'))[1], regexp_split_to_array('a, b,', ', *'), regexp_split_to_array('abc', ''), regexp_like('A', 'a', 'i')
--> regexp_match:1009 | regexp_match:1009 | regexp_matches:text | regexp_split_to_array:1009 | regexp_split_to_array:1009 | regexp_like:bool;
--> {k,NULL} | NULL | 12 | {a,b,\"\"} | {a,b,c} | t;
SELECT regexp_substr('ab12', '[[:digit:]]+'), regexp_count('a1b2', '[[:digit:]]'), regexp_instr('a😀1', '[[:digit:]]')
--> regexp_substr:text | regexp_count:int4 | regexp_instr:int4;
--> 12 | 2 | 3;
SELECT regexp_matches('a1b2', '([a-z])([0-9])', 'g')
--> regexp_matches:1009;
--> {a,1};
--> {b,2};
SELECT (SELECT regexp_matches(s, '[0-9]'))[1] FROM (VALUES ('a1'), ('b')) t(s) ORDER BY s
--> regexp_matches:text;
--> 1;
--> NULL;
SELECT regexp_split_to_table('a  b', '\s+')
--> regexp_split_to_table:text;
--> a;
--> b;

-- Arrays
SELECT array_length(ARRAY[1, 2], 1), array_length(ARRAY[]::int[], 1), array_length(ARRAY[1], 2), array_lower(ARRAY[1], 1), array_upper(ARRAY[1, 2], 1), cardinality(ARRAY[1]), array_position(ARRAY['a', NULL], NULL), array_position(ARRAY[1], 2)
--> array_length:int4 | array_length:int4 | array_length:int4 | array_lower:int4 | array_upper:int4 | cardinality:int4 | array_position:int4 | array_position:int4;
--> 2 | NULL | NULL | 1 | 2 | 1 | 2 | NULL;
SELECT array_to_string(ARRAY[1, NULL, 3], '-'), array_to_string(ARRAY[true, NULL], '-', '?'), string_to_array('a,b,,c', ',', ''), string_to_array('', ','), string_to_array('ab', NULL), string_to_array('ab', '')
--> array_to_string:text | array_to_string:text | string_to_array:1009 | string_to_array:1009 | string_to_array:1009 | string_to_array:1009;
--> 1-3 | t-? | {a,b,NULL,c} | {} | {a,b} | {ab};
SELECT ARRAY[1] || 2, 0 || ARRAY[1], ARRAY[1] || ARRAY[2], NULL::int[] || 1, array_append(ARRAY['a'], 'b'), array_prepend(0, ARRAY[1]), array_cat(NULL, ARRAY[1]), array_remove(ARRAY[1, NULL, 1, 2], 1)
--> ?column?:1007 | ?column?:1007 | ?column?:1007 | ?column?:1007 | array_append:1009 | array_prepend:1007 | array_cat:1007 | array_remove:1007;
--> {1,2} | {0,1} | {1,2} | {1} | {a,b} | {0,1} | {1} | {NULL,2};
SELECT ARRAY[1, 2] @> ARRAY[2], ARRAY[1] <@ '{1,2}', ARRAY[1] && ARRAY[2], ARRAY[NULL::int] @> ARRAY[NULL::int]
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool;
--> t | t | f | f;

-- JSON
SELECT json_build_object('a', 1, 'b', 'x"y', 'c', NULL, 'd', ARRAY[1.5], 'e', json_build_object('f', true)), json_build_object(), json_build_array(1, 'a', NULL), jsonb_build_object('bb', 1, 'a', 2)
--> json_build_object:json | json_build_object:json | json_build_array:json | jsonb_build_object:jsonb;
--> {\"a\" : 1, \"b\" : \"x\\\"y\", \"c\" : null, \"d\" : [1.5], \"e\" : {\"f\" : true}} | {} | [1, \"a\", null] | {\"a\": 2, \"bb\": 1};
SELECT j -> 'a', j ->> 'b', j -> 'a' -> 1, j -> 'a' ->> -1, j #> '{a,0}', j #>> '{a,1,c}', j #>> ARRAY['b'], j ->> 'n', j -> 'n', j -> 'none', j -> 0 FROM (SELECT '{"a": [1,  {"c":"d,]"}], "b": "x\ty", "n": null}'::json AS j) t
--> ?column?:json | ?column?:text | ?column?:json | ?column?:text | ?column?:json | ?column?:text | ?column?:text | ?column?:text | ?column?:json | ?column?:json | ?column?:json;
--> [1,  {\"c\":\"d,]\"}] | x\ty | {\"c\":\"d,]\"} | {\"c\":\"d,]\"} | 1 | d,] | x\ty | NULL | null | NULL | NULL;
SELECT '{"b":1,"a":[1,2],"b":2}'::jsonb, '"x"'::json #>> '{}', json_typeof('1'), json_array_length('[]'), json_extract_path_text('{"a":{"b":2}}', 'a', 'b'), to_json('a'::text), to_json(TIMESTAMP '2024-01-01 10:00'), to_jsonb(ARRAY[1, 2])
--> jsonb:jsonb | ?column?:text | json_typeof:text | json_array_length:int4 | json_extract_path_text:text | to_json:json | to_json:json | to_jsonb:jsonb;
--> {\"a\": [1, 2], \"b\": 2} | x | number | 0 | 2 | \"a\" | \"2024-01-01T10:00:00\" | [1, 2];
SELECT '{"a":'::json
--> error 22
SELECT row_to_json(t) FROM (SELECT 1 AS a, 'x' AS b) t
--> row_to_json:json;
--> {\"a\":1,\"b\":\"x\"};
SELECT json_array_elements('[1, "a"]'), json_array_elements_text('["a"]'), json_object_keys('{"k": 1}')
--> json_array_elements:json | json_array_elements_text:text | json_object_keys:text;
--> 1 | a | k;
--> \"a\" | NULL | NULL;
SELECT * FROM json_each('{"a": [1], "b": "c"}')
--> key:text | value:json;
--> a | [1];
--> b | \"c\";
SELECT jsonb_typeof('[]'), json_extract_path('{"a":[1]}', 'a'), array_to_json(ARRAY[1]), jsonb_build_array(1), jsonb_agg(x) FROM (VALUES (1)) t(x)
--> jsonb_typeof:text | json_extract_path:json | array_to_json:json | jsonb_build_array:jsonb | jsonb_agg:jsonb;
--> array | [1] | [1] | [1] | [1];

-- NULL has no type of its own.
SELECT NULL / 2, 2.5 / NULL, NULL || NULL, greatest(NULL, NULL), date_trunc('day', NULL::timestamp), round(NULL::numeric, 2), left(NULL, 1)
--> ?column?:int4 | ?column?:numeric | ?column?:text | greatest:text | date_trunc:timestamp | round:numeric | left:text;
--> NULL | NULL | NULL | NULL | NULL | NULL | NULL;

-- Spellings at the edges.
SELECT '[1e2, -0, 1.50, 1.5E-3]'::jsonb::text AS a, 2147483648::float4::text AS b
--> a:text | b:text;
--> [100, 0, 1.50, 0.0015] | 2.1474836e+09;
SELECT INTERVAL '-0.125 year'::text AS a, INTERVAL '1 2:03.5'::text AS b, INTERVAL '-2:03.5'::text AS c, INTERVAL '1:02:03.5'::text AS d
--> a:text | b:text | c:text | d:text;
--> -2 mons | 1 day 00:02:03.5 | -00:02:03.5 | 01:02:03.5;
SELECT to_char(12, 'FM999.') AS a, to_char(12, '999.') AS b, to_char(12, 'FM999.9') AS c, to_char(1234, 'FM99.') AS d
--> a:text | b:text | c:text | d:text;
--> 12 |   12 | 12. | ##.;
SELECT (DATE '0001-01-01' - 1)::text AS a, (TIMESTAMP '0001-01-01' - INTERVAL '400 day')::text AS b, (DATE '9999-12-31' + 1)::text AS c
--> a:text | b:text | c:text;
--> 0001-12-31 BC | 0002-11-28 00:00:00 BC | 10000-01-01;
SELECT to_json(TIMESTAMPTZ '0001-01-01 00:00+00' - INTERVAL '1 day')::text AS a
--> a:text;
--> \"0001-12-31T00:00:00+00:00 BC\";
SELECT decode('YQ', 'base64')
--> error 22
SELECT decode('YW_j', 'base64')
--> error 22
