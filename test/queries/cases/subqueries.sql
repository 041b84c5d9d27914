-- A count over no rows is zero
SELECT city, (SELECT count(*) FROM pets WHERE home = h.home) FROM homes h;
--> city:string,scalarsubquery(home):bigint
--> Lima | 1
--> Oslo | 2
--> Pune | 0

-- NOT IN with a NULL
SELECT city, home NOT IN (SELECT home FROM pets) FROM homes;
--> city:string,(NOT (home IN (listquery()))):boolean
--> Lima | false
--> Oslo | false
--> Pune | false

-- IN is false where no row matches, even beside a NULL
SELECT home, home IN (SELECT home FROM pets) AS a, NOT (home IN (SELECT home FROM pets) OR home = 0) AS b FROM homes;
--> home:int,a:boolean,b:boolean
--> 10 | true | false
--> 20 | true | false
--> 30 | false | false

-- NOT IN filters out every row beside a NULL
SELECT count(*) FROM homes WHERE home NOT IN (SELECT home FROM pets);
--> count(1):bigint
--> 0

-- A comparison with false negates IN
SELECT id FROM pets WHERE (home NOT IN (SELECT home FROM homes)) = false;
--> id:int
--> 1
--> 2
--> 3

-- HAVING on a key that is an IN
SELECT count(*) FROM pets GROUP BY home IN (SELECT home FROM homes) HAVING home IN (SELECT home FROM homes);
--> count(1):bigint
--> 3

-- A subquery within a key
SELECT int(home IN (SELECT 10)) + 1 AS n, count(*) FROM pets GROUP BY int(home IN (SELECT 10));
--> n:int,count(1):bigint
--> 1 | 3
--> 2 | 2

-- IN with two columns of other types
SELECT name FROM pets WHERE (id, home) IN (SELECT 2L, 10.0);
--> name:string
--> Tom

-- EXISTS in a join condition
SELECT name, city FROM pets p JOIN homes h ON p.home = h.home AND EXISTS (SELECT 1 FROM range(3) r WHERE r.id = p.id);
--> name:string,city:string
--> Rex | Oslo
--> Tom | Oslo

-- An aggregate of the enclosing query
SELECT kind FROM pets p GROUP BY kind HAVING EXISTS (SELECT 1 FROM homes WHERE home = max(p.home));
--> kind:string
--> cat
--> dog

-- A subquery as a key
SELECT (SELECT max(city) FROM homes WHERE home = p.home), count(*) FROM pets p GROUP BY (SELECT max(city)
FROM homes WHERE home = p.home);
--> scalarsubquery(home):string,count(1):bigint
--> Lima | 1
--> NULL | 2
--> Oslo | 2

-- Only the nearest query is in reach
SELECT 1 FROM pets p WHERE EXISTS (SELECT 1 FROM homes WHERE EXISTS (SELECT p.id));
--> error UNRESOLVED_COLUMN

-- Two columns for one value
SELECT (SELECT 1, 2);
--> error INVALID_SUBQUERY_EXPRESSION

-- Two rows for one value
SELECT (SELECT city FROM homes);
--> error SCALAR_SUBQUERY_TOO_MANY_ROWS

-- IN with too few columns
SELECT (1, 2) IN (SELECT 1);
--> error DATATYPE_MISMATCH

-- a subquery cannot read both sides of a FULL JOIN
SELECT * FROM range(2) a FULL JOIN range(2) b ON a.id + b.id IN (SELECT id FROM range(4))
--> error UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY
