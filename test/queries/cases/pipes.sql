-- A chain of operators
FROM pets |> WHERE kg > 1 |> EXTEND kg * 2 AS twice |> SET name = upper(name) |> DROP home, kg |> AS p |>
WHERE p.id < 3;
--> id:int,name:string,kind:string,twice:int
--> 1 | REX | dog | 60
--> 2 | TOM | cat | 8

-- AGGREGATE puts the keys first
FROM pets |> AGGREGATE count(*) AS n GROUP BY kind AS k |> WHERE n > 1;
--> k:string,n:bigint
--> cat | 2
--> dog | 2

-- Hidden keys pass through
FROM pets p |> RIGHT JOIN homes h USING (home) |> EXTEND 1 AS one |> SELECT p.home, h.home;
--> home:int,home:int
--> 10 | 10
--> 10 | 10
--> 20 | 20
--> NULL | 30

-- An operator sees only its input
FROM pets |> SELECT name |> ORDER BY kg;
--> error UNRESOLVED_COLUMN

-- SELECT cannot aggregate
FROM pets |> SELECT count(*);
--> error PIPE_OPERATOR_CONTAINS_AGGREGATE_FUNCTION

-- AGGREGATE must
FROM pets |> AGGREGATE kind;
--> error PIPE_OPERATOR_AGGREGATE_EXPRESSION_CONTAINS_NO_AGGREGATE_FUNCTION

-- SET needs the column
FROM pets |> SET age = 1;
--> error UNRESOLVED_COLUMN
