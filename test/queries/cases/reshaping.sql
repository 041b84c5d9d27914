-- A generator in the select list
SELECT id, inline(lines) FROM orders;
--> id:int,sku:string,n:int
--> 1 | a | 2
--> 1 | b | 1

-- An outer generator with aliases
SELECT id, posexplode_outer(lines.sku) AS (i, sku) FROM orders;
--> id:int,i:int,sku:string
--> 1 | 0 | a
--> 1 | 1 | b
--> 2 | NULL | NULL

-- A generator over an aggregate
SELECT explode(array(min(id), max(id))) AS n FROM pets;
--> n:int
--> 1
--> 5

-- A generator inside an expression
SELECT explode(array(1)) + 1;
--> error UNSUPPORTED_GENERATOR

-- Too many aliases
SELECT explode(array(1)) AS (a, b);
--> error UDTF_ALIAS_NUMBER_MISMATCH

-- LATERAL VIEW
SELECT id, l.sku, key FROM orders LATERAL VIEW OUTER inline(lines) l LATERAL VIEW OUTER explode(flags) f;
--> id:int,sku:string,key:string
--> 1 | a | gift
--> 1 | b | gift
--> 2 | NULL | NULL

-- A lateral table function
SELECT id, n FROM orders, LATERAL explode(lines.n) AS e(n);
--> id:int,n:int
--> 1 | 1
--> 1 | 2

-- range
SELECT * FROM range(10, 0, -4);
--> id:bigint
--> 10
--> 2
--> 6

-- range with a column
SELECT * FROM homes, LATERAL range(home);
--> error NON_FOLDABLE_ARGUMENT

-- An unknown table function
SELECT * FROM abs(1);
--> error UNRESOLVABLE_TABLE_VALUED_FUNCTION

-- PIVOT
SELECT * FROM (SELECT kind, home, kg FROM pets) PIVOT (count(*) AS n, sum(kg) FOR kind IN ('cat', 'dog' AS hound));
--> home:int,cat_n:bigint,cat_sum(kg):bigint,hound_n:bigint,hound_sum(kg):bigint
--> 10 | 1 | 4 | 1 | 30
--> 20 | 1 | 5 | NULL | NULL
--> 40 | NULL | NULL | NULL | NULL
--> NULL | NULL | NULL | 1 | NULL

-- PIVOT on two columns, with text results
SELECT * FROM (SELECT kind, home, name FROM pets) PIVOT (max(name) FOR (kind, home) IN (('cat', 20), ('dog', NULL)));
--> {cat, 20}:string,{dog, null}:string
--> Kit | Bo

-- PIVOT needs constants
SELECT * FROM pets PIVOT (sum(kg) FOR id IN (home));
--> error NON_LITERAL_PIVOT_VALUES

-- UNPIVOT
SELECT * FROM (SELECT name, kg, home FROM pets WHERE id > 3) UNPIVOT (amount FOR what IN (kg AS weight, home));
--> name:string,what:string,amount:int
--> Ara | home | 40
--> Ara | weight | 1

-- UNPIVOT of pairs, with NULLs
SELECT what, a, b FROM (SELECT * FROM pets WHERE id = 4)
UNPIVOT INCLUDE NULLS ((a, b) FOR what IN ((id, name), (kg, kind)));
--> what:string,a:int,b:string
--> id_name | 4 | Bo
--> kg_kind | NULL | dog

-- UNPIVOT needs a common type
SELECT * FROM pets UNPIVOT (v FOR k IN (id, name));
--> error UNPIVOT_VALUE_DATA_TYPE_MISMATCH
