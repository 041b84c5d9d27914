-- A column keeps the spelling it was asked for by
SELECT NAME, p.Kind FROM pets p WHERE id = 1;
--> NAME:string,Kind:string
--> Rex | dog

-- Generated names
SELECT kg + 1, -kg, CAST(kg AS STRING), CAST(kg + 1 AS BIGINT), 'x', NULL, (id, kg) FROM pets WHERE id = 1;
--> (kg + 1):int,(- kg):int,kg:string,CAST((kg + 1) AS BIGINT):bigint,x:string,NULL:void,named_struct(id, id, kg, kg):struct<id:int,kg:int>
--> 31 | -30 | 30 | 31 | x | NULL | {"id":1,"kg":30}

-- An alias hides the table's own name
SELECT pets.id FROM pets p;
--> error UNRESOLVED_COLUMN

-- A name on both sides of a join is ambiguous
SELECT home FROM pets, homes;
--> error AMBIGUOUS_REFERENCE

-- A column that is selected twice is not
WITH twice AS (SELECT id, id FROM pets) SELECT max(id) FROM twice;
--> max(id):int
--> 5

-- Names that objects have are ordinary names
SELECT __proto__, constructor FROM VALUES (1, 2) AS t(__proto__, constructor);
--> __proto__:int,constructor:int
--> 1 | 2

-- Column aliases must match in number
SELECT * FROM homes AS h(a);
--> error ASSIGNMENT_ARITY_MISMATCH

-- Fields, items and keys
SELECT address.geo.x, lines.sku, flags.gift, flags['gift'], lines[0].n FROM orders WHERE id = 1;
--> x:int,sku:array<string>,gift:int,flags[gift]:int,lines[0].n:int
--> 1 | ["a","b"] | 1 | 1 | 2

-- A table wins over a struct of the same name
SELECT address.id FROM orders address;
--> id:int
--> 1
--> 2

-- An unknown field
SELECT address.street FROM orders;
--> error FIELD_NOT_FOUND

-- A number has no fields
SELECT id.x FROM orders;
--> error INVALID_EXTRACT_BASE_FIELD_TYPE

-- The star of a struct
SELECT address.geo.* FROM orders;
--> x:int,y:int
--> 1 | 2
--> NULL | NULL

-- A star among arguments
SELECT struct(h.*), concat_ws('-', * EXCEPT (home)) FROM homes h;
--> struct(home, city):struct<home:int,city:string>,concat_ws(-, city):string
--> {"home":10,"city":"Oslo"} | Oslo
--> {"home":20,"city":"Lima"} | Lima
--> {"home":30,"city":"Pune"} | Pune

-- EXCEPT reaches into structs
SELECT * EXCEPT (lines, flags, address.geo.x) FROM orders WHERE id = 1;
--> id:int,address:struct<zip:int,geo:struct<y:int>>
--> 1 | {"zip":11,"geo":{"y":2}}

-- EXCEPT names a column once
SELECT * EXCEPT (address, address.zip) FROM orders;
--> error EXCEPT_OVERLAPPING_COLUMNS

-- A star of nothing
SELECT other.* FROM pets;
--> error CANNOT_RESOLVE_STAR_EXPAND

-- An item reads the aliases before it
SELECT kg * 2 AS a, a + 1 AS b, a + b FROM pets WHERE id = 2;
--> a:int,b:int,(lateralAliasReference(a) + lateralAliasReference(b)):int
--> 8 | 9 | 17

-- A column wins over an alias
SELECT 0 AS kg, kg FROM pets WHERE id = 2;
--> kg:int,kg:int
--> 0 | 4

-- An alias is computed once
SELECT count_if(a = b) FROM (SELECT rand() AS a, a AS b FROM range(50));
--> count_if((a = b)):bigint
--> 50

-- An alias that is defined twice
SELECT 1 AS a, 2 AS a, a;
--> error AMBIGUOUS_LATERAL_COLUMN_ALIAS

-- An aggregate cannot read an alias
SELECT kg AS w, sum(w) FROM pets GROUP BY kg;
--> error UNSUPPORTED_FEATURE

-- A lambda's parameter wins over a column
SELECT transform(lines, id -> id.n * orders.id) AS n FROM orders;
--> n:array<int>
--> [2,1]
--> []

-- Nested lambdas
SELECT transform(array(1, 2), x -> filter(array(1, 2, 3), y -> y > x)) AS above;
--> above:array<array<int>>
--> [[2,3],[3]]

-- A lambda repeats a parameter
SELECT zip_with(array(1), array(2), (x, X) -> x);
--> error INVALID_LAMBDA_FUNCTION_CALL

-- A misspelt function
SELECT lenght(name) FROM pets;
--> error UNRESOLVED_ROUTINE

-- A parameter with no value
SELECT :missing;
--> error UNBOUND_SQL_PARAMETER
