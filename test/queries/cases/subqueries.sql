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
