CREATE TEMP VIEW pets AS SELECT *
FROM VALUES (1, 'Rex', 'dog', 30, 10), (2, 'Tom', 'cat', 4, 10), (3, 'Kit', 'cat', 5, 20),
(4, 'Bo', 'dog', NULL, NULL), (5, 'Ara', 'bird', 1, 40) AS t(id, name, kind, kg, home);

CREATE TEMP VIEW homes AS SELECT * FROM VALUES (10, 'Oslo'), (20, 'Lima'), (30, 'Pune') AS t(home, city);

CREATE TEMP VIEW orders AS SELECT *
FROM VALUES (1, named_struct('zip', 11, 'geo', named_struct('x', 1, 'y', 2)),
array(named_struct('sku', 'a', 'n', 2), named_struct('sku', 'b', 'n', 1)), map('gift', 1)), (2, NULL, array(),
map()) AS t(id, address, lines, flags);
