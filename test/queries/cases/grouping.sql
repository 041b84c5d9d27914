-- By position and by alias
SELECT kind, home DIV 20 AS half, count(*) FROM pets GROUP BY 1, half;
--> kind:string,half:bigint,count(1):bigint
--> bird | 2 | 1
--> cat | 0 | 1
--> cat | 1 | 1
--> dog | 0 | 1
--> dog | NULL | 1

-- A column wins over an alias
SELECT count(*) AS kind FROM pets GROUP BY kind;
--> kind:bigint
--> 1
--> 2
--> 2

-- GROUP BY ALL
SELECT upper(kind), sum(kg) + 1 FROM pets GROUP BY ALL;
--> upper(kind):string,(sum(kg) + 1):bigint
--> BIRD | 2
--> CAT | 10
--> DOG | 31

-- GROUP BY ALL with no key to find
SELECT id + count(*) FROM pets GROUP BY ALL;
--> error UNRESOLVED_ALL_IN_GROUP_BY

-- A key may be written in another order
SELECT 1 + kg + home FROM pets GROUP BY home + kg + 1;
--> ((1 + kg) + home):int
--> 15
--> 26
--> 41
--> 42
--> NULL

-- A lambda in a key
SELECT transform(lines, a -> a.n) AS n FROM orders GROUP BY transform(lines, b -> b.n);
--> n:array<int>
--> [2,1]
--> []

-- A column that is not a key
SELECT name, count(*) FROM pets GROUP BY kind;
--> error MISSING_AGGREGATION

-- A column beside an aggregate
SELECT name, count(*) FROM pets;
--> error MISSING_GROUP_BY

-- A position past the end
SELECT kind FROM pets GROUP BY 2;
--> error GROUP_BY_POS_OUT_OF_RANGE

-- A position of an aggregate
SELECT count(*) FROM pets GROUP BY 1;
--> error GROUP_BY_POS_AGGREGATE

-- An aggregate of an aggregate
SELECT max(count(*)) FROM pets;
--> error NESTED_AGGREGATE_FUNCTION

-- An aggregate in WHERE
SELECT 1 FROM pets WHERE max(kg) > 1;
--> error INVALID_WHERE_CONDITION

-- FILTER and DISTINCT
SELECT count(*) FILTER (WHERE kg > 4), count(DISTINCT kind) FILTER (WHERE id < 5) FROM pets;
--> count(1) FILTER (WHERE (kg > 4)):bigint,count(DISTINCT kind) FILTER (WHERE (id < 5)):bigint
--> 2 | 2

-- HAVING reads aliases and other aggregates
SELECT kind, sum(kg) AS total, total * 2 AS twice FROM pets GROUP BY kind HAVING twice > 2 AND min(id) > 1;
--> kind:string,total:bigint,twice:bigint
--> cat | 9 | 18

-- HAVING prefers a key to an alias
SELECT sum(kg) AS home FROM pets GROUP BY home HAVING home = 10;
--> home:bigint
--> 34

-- HAVING takes the alias of a column that is no key
SELECT sum(kg) AS kg FROM pets GROUP BY kind HAVING kg > 5 AND max(kg) < 30;
--> kg:bigint
--> 9

-- HAVING without GROUP BY
SELECT 1 FROM pets HAVING count(*) = 5;
--> 1:int
--> 1

-- HAVING filters before a window
SELECT kind, sum(count(*)) OVER () AS total FROM pets GROUP BY kind HAVING count(*) > 1;
--> kind:string,total:bigint
--> cat | 4
--> dog | 4

-- ROLLUP
SELECT kind, home, sum(kg), grouping(home), grouping_id() FROM pets GROUP BY ROLLUP (kind, home);
--> kind:string,home:int,sum(kg):bigint,grouping(home):tinyint,grouping_id():bigint
--> NULL | NULL | 40 | 1 | 3
--> bird | 40 | 1 | 0 | 0
--> bird | NULL | 1 | 1 | 1
--> cat | 10 | 4 | 0 | 0
--> cat | 20 | 5 | 0 | 0
--> cat | NULL | 9 | 1 | 1
--> dog | 10 | 30 | 0 | 0
--> dog | NULL | 30 | 1 | 1
--> dog | NULL | NULL | 0 | 0

-- CUBE beside a plain key
SELECT kind, home, count(*) FROM pets WHERE kind = 'cat' GROUP BY kind, CUBE (home);
--> kind:string,home:int,count(1):bigint
--> cat | 10 | 1
--> cat | 20 | 1
--> cat | NULL | 2

-- An aggregate of a key sees its values
SELECT home, sum(home), array(home) FROM homes GROUP BY home WITH ROLLUP;
--> home:int,sum(home):bigint,array(home):array<int>
--> 10 | 10 | [10]
--> 20 | 20 | [20]
--> 30 | 30 | [30]
--> NULL | 60 | [null]

-- A set that is listed twice
SELECT kind, count(*) FROM pets GROUP BY GROUPING SETS ((kind), (kind), ());
--> kind:string,count(1):bigint
--> NULL | 5
--> bird | 1
--> bird | 1
--> cat | 2
--> cat | 2
--> dog | 2
--> dog | 2

-- grouping needs sets
SELECT grouping(kind) FROM pets GROUP BY kind;
--> error UNSUPPORTED_GROUPING_EXPRESSION

-- grouping needs a key
SELECT grouping(id) FROM pets GROUP BY CUBE (kind);
--> error GROUPING_COLUMN_MISMATCH
