-- USING shows the key once, first
SELECT * FROM homes JOIN pets USING (home);
--> home:int,city:string,id:int,name:string,kind:string,kg:int
--> 10 | Oslo | 1 | Rex | dog | 30
--> 10 | Oslo | 2 | Tom | cat | 4
--> 20 | Lima | 3 | Kit | cat | 5

-- A full join merges its keys, and a qualifier still reaches each
SELECT home, p.home, h.home FROM pets p FULL JOIN homes h USING (home);
--> home:int,home:int,home:int
--> 10 | 10 | 10
--> 10 | 10 | 10
--> 20 | 20 | 20
--> 30 | NULL | 30
--> 40 | 40 | NULL
--> NULL | NULL | NULL

-- A right join shows the right key
SELECT home, p.home FROM pets p NATURAL RIGHT JOIN homes;
--> home:int,home:int
--> 10 | 10
--> 10 | 10
--> 20 | 20
--> 30 | NULL

-- A table's star includes its hidden key
SELECT h.* FROM pets LEFT JOIN homes h USING (home) WHERE id > 3;
--> home:int,city:string
--> NULL | NULL
--> NULL | NULL

-- Hidden keys end at a subquery
SELECT h.home FROM (SELECT * FROM pets JOIN homes h USING (home));
--> error UNRESOLVED_COLUMN

-- USING needs the column on both sides
SELECT * FROM pets JOIN homes USING (kind);
--> error UNRESOLVED_USING_COLUMN_FOR_JOIN

-- NATURAL with nothing in common
SELECT count(*) FROM homes NATURAL JOIN range(2);
--> count(1):bigint
--> 6

-- A semi join
SELECT * FROM homes LEFT SEMI JOIN pets USING (home);
--> home:int,city:string
--> 10 | Oslo
--> 20 | Lima

-- An anti join
SELECT name FROM pets p LEFT ANTI JOIN homes h ON p.home = h.home;
--> name:string
--> Ara
--> Bo

-- The right side of a semi join is gone
SELECT city FROM pets p LEFT SEMI JOIN homes h ON p.home = h.home;
--> error UNRESOLVED_COLUMN

-- An outer join makes columns nullable
SELECT city, id IS NULL, array(id) FROM homes LEFT JOIN pets USING (home);
--> city:string,(id IS NULL):boolean,array(id):array<int>
--> Lima | false | [3]
--> Oslo | false | [1]
--> Oslo | false | [2]
--> Pune | true | [null]

-- A condition must be boolean
SELECT * FROM pets JOIN homes ON 1;
--> error JOIN_CONDITION_IS_NOT_BOOLEAN_TYPE

-- LATERAL reads the left side
SELECT city, name FROM homes h, LATERAL (SELECT name FROM pets WHERE home = h.home ORDER BY kg DESC LIMIT 1);
--> city:string,name:string
--> Lima | Kit
--> Oslo | Rex

-- LATERAL over an empty group
SELECT * FROM homes h LEFT JOIN LATERAL (SELECT count(*) FROM pets WHERE home = h.home);
--> home:int,city:string,count(1):bigint
--> 10 | Oslo | 2
--> 20 | Lima | 1
--> 30 | Pune | 0

-- Without LATERAL it cannot
SELECT * FROM homes h, (SELECT h.city);
--> error UNRESOLVED_COLUMN
