-- By a column that is not selected
SELECT name FROM pets ORDER BY kg DESC;
--> name:string
--> Rex
--> Kit
--> Tom
--> Ara
--> Bo

-- An alias wins over a column
SELECT -id AS id FROM pets ORDER BY id;
--> id:int
--> -5
--> -4
--> -3
--> -2
--> -1

-- By position
SELECT kg, name FROM pets ORDER BY 1 NULLS LAST;
--> kg:int,name:string
--> 1 | Ara
--> 4 | Tom
--> 5 | Kit
--> 30 | Rex
--> NULL | Bo

-- ORDER BY ALL
SELECT kind, home FROM pets ORDER BY ALL DESC;
--> kind:string,home:int
--> dog | 10
--> dog | NULL
--> cat | 20
--> cat | 10
--> bird | 40

-- By an aggregate that is not selected
SELECT kind FROM pets GROUP BY kind ORDER BY sum(kg);
--> kind:string
--> bird
--> cat
--> dog

-- ORDER BY adds an aggregate to grouping sets
SELECT kind FROM pets GROUP BY CUBE (kind) ORDER BY grouping(kind), max(id);
--> kind:string
--> cat
--> dog
--> bird
--> NULL

-- By a column that is not a key
SELECT kind FROM pets GROUP BY kind ORDER BY kg;
--> error UNRESOLVED_COLUMN

-- DISTINCT hides the other columns
SELECT DISTINCT kind FROM pets ORDER BY kg;
--> error UNRESOLVED_COLUMN

-- A position past the end
SELECT id FROM pets ORDER BY 2;
--> error ORDER_BY_POS_OUT_OF_RANGE

-- Maps have no order
SELECT id FROM orders ORDER BY flags;
--> error DATATYPE_MISMATCH

-- LIMIT and OFFSET
SELECT id FROM pets ORDER BY id LIMIT 1 + 1 OFFSET 2;
--> id:int
--> 3
--> 4

-- A negative limit
SELECT id FROM pets LIMIT -1;
--> error INVALID_LIMIT_LIKE_EXPRESSION

-- A seeded sample
SELECT id FROM pets TABLESAMPLE (100 PERCENT) REPEATABLE (3);
--> id:int
--> 1
--> 2
--> 3
--> 4
--> 5

-- Hints change nothing
SELECT /*+ BROADCAST(homes), REPARTITION(2, city) */ city FROM homes ORDER BY city;
--> city:string
--> Lima
--> Oslo
--> Pune
