-- Types widen, and the left side names the columns
SELECT 1 AS a, NULL AS b UNION ALL SELECT 2.5, 'x' UNION ALL SELECT 3L, NULL;
--> a:decimal(21,1),b:string
--> 1.0 | NULL
--> 2.5 | x
--> 3.0 | NULL

-- UNION removes duplicates on both sides
SELECT kind FROM pets UNION SELECT 'cat' UNION SELECT 'fish';
--> kind:string
--> bird
--> cat
--> dog
--> fish

-- UNION ALL after UNION keeps its own
SELECT 1 AS n UNION SELECT 1 UNION ALL SELECT 1;
--> n:int
--> 1
--> 1

-- INTERSECT matches NULLs
SELECT home FROM pets INTERSECT VALUES (10), (NULL), (99);
--> home:int
--> 10
--> NULL

-- EXCEPT
SELECT home FROM pets EXCEPT SELECT home FROM homes;
--> home:int
--> 40
--> NULL

-- INTERSECT ALL counts copies
VALUES (1), (1), (1), (2), (NULL), (NULL) INTERSECT ALL VALUES (1), (1), (NULL), (3);
--> col1:int
--> 1
--> 1
--> NULL

-- EXCEPT ALL counts copies
VALUES (1), (1), (1), (2), (NULL), (NULL) EXCEPT ALL VALUES (1), (NULL), (3);
--> col1:int
--> 1
--> 1
--> 2
--> NULL

-- Structs take the left side's field names
SELECT named_struct('a', 1) AS s UNION ALL SELECT named_struct('b', 2);
--> s:struct<a:int>
--> {"a":1}
--> {"a":2}

-- The sides differ in width
SELECT 1 UNION SELECT 1, 2;
--> error NUM_COLUMNS_MISMATCH

-- The sides differ in type
SELECT 1 UNION SELECT array(1);
--> error INCOMPATIBLE_COLUMN_TYPE

-- Maps cannot be compared
SELECT DISTINCT flags FROM orders;
--> error UNSUPPORTED_FEATURE

-- VALUES widens numbers
VALUES (1, 'a'), (2.5, NULL), (1 + 2, upper('c'));
--> col1:decimal(11,1),col2:string
--> 1.0 | a
--> 2.5 | NULL
--> 3.0 | C

-- VALUES does not widen to text
VALUES (1), ('a');
--> error INVALID_INLINE_TABLE

-- VALUES with a short row
VALUES (1, 2), (3);
--> error INVALID_INLINE_TABLE
