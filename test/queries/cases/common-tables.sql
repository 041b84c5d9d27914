-- Each table sees those before it
WITH a(n) AS (SELECT 1), b AS (SELECT n + 1 AS n FROM a) SELECT * FROM a, b;
--> n:int,n:int
--> 1 | 2

-- An inner table hides an outer one, and a view
WITH pets AS (SELECT 1 AS n) SELECT * FROM pets UNION ALL (WITH pets AS (SELECT n + 1 FROM pets) SELECT * FROM pets);
--> n:int
--> 1
--> 2

-- A table is computed once
WITH r AS (SELECT rand() AS x) SELECT count(DISTINCT x) FROM (TABLE r UNION ALL TABLE r);
--> count(DISTINCT x):bigint
--> 1

-- A correlated table that is used twice
SELECT (WITH c AS (SELECT h.home AS n) SELECT max(a.n + b.n) FROM c a, c b) FROM homes h;
--> scalarsubquery(home):int
--> 20
--> 40
--> 60

-- A table that is not used is still checked
WITH unused AS (SELECT nothing) SELECT 1;
--> error UNRESOLVED_COLUMN

-- Without RECURSIVE a table cannot read itself
WITH r AS (SELECT 1 UNION ALL SELECT * FROM r) TABLE r;
--> error TABLE_OR_VIEW_NOT_FOUND

-- Recursion
WITH RECURSIVE fib(a, b) AS (SELECT 0, 1 UNION ALL SELECT b, a + b FROM fib WHERE b < 9) SELECT a FROM fib;
--> a:int
--> 0
--> 1
--> 1
--> 2
--> 3
--> 5
--> 8

-- Recursion through a join and an inner table
WITH RECURSIVE r(id) AS (SELECT 3 UNION ALL (WITH up AS (SELECT id + 1 AS id FROM r) SELECT id
FROM up JOIN pets USING (id))) TABLE r;
--> id:int
--> 3
--> 4
--> 5

-- LIMIT ends an endless recursion
WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r) SELECT * FROM r LIMIT 3;
--> n:int
--> 1
--> 2
--> 3

-- Each use has its own LIMIT
WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r) (SELECT * FROM r LIMIT 1) UNION ALL (SELECT *
FROM r LIMIT 2);
--> n:int
--> 1
--> 1
--> 2

-- Too many levels
WITH RECURSIVE r(n) MAX RECURSION LEVEL 5 AS (SELECT 1 UNION ALL SELECT n + 1 FROM r) SELECT max(n) FROM r;
--> error RECURSION_LEVEL_LIMIT_EXCEEDED

-- The anchor cannot recurse
WITH RECURSIVE r(n) AS (SELECT n FROM r UNION ALL SELECT 1) TABLE r;
--> error INVALID_RECURSIVE_CTE

-- The step cannot aggregate
WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT max(n) FROM r) TABLE r;
--> error INVALID_RECURSIVE_REFERENCE

-- The step cannot widen a type
WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1L FROM r WHERE n < 3) TABLE r;
--> error CANNOT_MERGE_INCOMPATIBLE_DATA_TYPE

-- Recursion needs ALL
WITH RECURSIVE r(n) AS (SELECT 1 UNION SELECT n FROM r) TABLE r;
--> error UNION_NOT_SUPPORTED_IN_RECURSIVE_CTE
