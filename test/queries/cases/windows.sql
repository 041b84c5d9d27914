-- Generated names show the frame
SELECT rank() OVER w, lag(id) OVER w, sum(id) OVER w, max(id) OVER () FROM pets WHERE id < 3
WINDOW w AS (PARTITION BY home ORDER BY id DESC);
--> RANK() OVER (PARTITION BY home ORDER BY id DESC NULLS LAST ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW):int,lag(id, 1, NULL) OVER (PARTITION BY home ORDER BY id DESC NULLS LAST ROWS BETWEEN -1 FOLLOWING AND -1 FOLLOWING):int,sum(id) OVER (PARTITION BY home ORDER BY id DESC NULLS LAST RANGE BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW):bigint,max(id) OVER (ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING):int
--> 1 | NULL | 2 | 2
--> 2 | 2 | 3 | 2

-- ROWS
SELECT id, sum(kg) OVER (ORDER BY id ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING) AS near FROM pets;
--> id:int,near:bigint
--> 1 | 34
--> 2 | 39
--> 3 | 9
--> 4 | 6
--> 5 | 1

-- RANGE, descending and with NULLs
SELECT id, count(*) OVER (ORDER BY kg DESC RANGE BETWEEN 1 PRECEDING AND 3 FOLLOWING) AS near FROM pets;
--> id:int,near:bigint
--> 1 | 1
--> 2 | 3
--> 3 | 2
--> 4 | 1
--> 5 | 1

-- RANGE over dates
SELECT id, sum(id) OVER (ORDER BY DATE '2024-02-27' + id RANGE INTERVAL 1 DAY PRECEDING) AS near FROM pets;
--> id:int,near:bigint
--> 1 | 1
--> 2 | 3
--> 3 | 5
--> 4 | 7
--> 5 | 9

-- RANGE over decimals
SELECT id, sum(id) OVER (ORDER BY id * 0.5 RANGE BETWEEN CURRENT ROW AND 1 FOLLOWING) AS near FROM pets;
--> id:int,near:bigint
--> 1 | 6
--> 2 | 9
--> 3 | 12
--> 4 | 9
--> 5 | 5

-- A function that is several aggregates
SELECT id, regr_avgx(kg, id) OVER (ORDER BY id) AS x, count_if(kg > 4) OVER (ORDER BY id) AS n FROM pets;
--> id:int,x:double,n:bigint
--> 1 | 1.0 | 1
--> 2 | 1.5 | 1
--> 3 | 2.0 | 2
--> 4 | 2.0 | 2
--> 5 | 2.75 | 2

-- A window over groups
SELECT kind, sum(kg) / sum(sum(kg)) OVER () AS share FROM pets GROUP BY kind;
--> kind:string,share:double
--> bird | 0.025
--> cat | 0.225
--> dog | 0.75

-- A window of a window
SELECT id, sum(rank() OVER (ORDER BY kind)) OVER (ORDER BY id) AS total FROM pets;
--> id:int,total:bigint
--> 1 | 4
--> 2 | 6
--> 3 | 8
--> 4 | 12
--> 5 | 13

-- A window sees generated rows
SELECT explode(array(1, 2)) AS n, count(*) OVER () AS total FROM homes;
--> n:int,total:bigint
--> 1 | 6
--> 1 | 6
--> 1 | 6
--> 2 | 6
--> 2 | 6
--> 2 | 6

-- OVER is missing
SELECT rank() FROM pets;
--> error WINDOW_FUNCTION_WITHOUT_OVER_CLAUSE

-- OVER follows a scalar function
SELECT abs(kg) OVER () FROM pets;
--> error UNSUPPORTED_EXPR_FOR_WINDOW

-- RANGE needs one key
SELECT sum(kg) OVER (ORDER BY id, kg RANGE 1 PRECEDING) FROM pets;
--> error DATATYPE_MISMATCH

-- A frame that starts after it ends
SELECT sum(kg) OVER (ORDER BY id ROWS BETWEEN 2 FOLLOWING AND 1 FOLLOWING) FROM pets;
--> error DATATYPE_MISMATCH

-- DISTINCT in a window
SELECT count(DISTINCT kg) OVER () FROM pets;
--> error DISTINCT_WINDOW_FUNCTION_UNSUPPORTED
