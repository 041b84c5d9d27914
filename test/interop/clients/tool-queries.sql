-- Queries of the kinds that BI tools send, for those tools that cannot be run here.

-- Tables and their comments, as a schema sync reads them.
SELECT "n"."nspname" AS "schema", "c"."relname" AS "table", CASE "c"."relkind" WHEN 'r' THEN 'TABLE' ELSE 'VIEW' END, "d"."description"
FROM "pg_catalog"."pg_class" AS "c"
JOIN "pg_catalog"."pg_namespace" AS "n" ON "c"."relnamespace" = "n"."oid"
LEFT JOIN "pg_description" AS "d" ON "c"."oid" = "d"."objoid" AND "d"."objsubid" = '0' AND "d"."classoid" = 'pg_class'::regclass
LEFT JOIN "pg_stat_user_tables" AS "s" ON "s"."relid" = "c"."oid"
WHERE "n"."nspname" !~ '^(pg_|information_schema)' ORDER BY 1, 2;

-- Privileges, by names that the query puts together.
SELECT name AS table, has_table_privilege(current_user, format('%I.%I', schemaname, name), 'select') AS select
FROM (SELECT schemaname, tablename AS name FROM pg_tables UNION SELECT schemaname, viewname FROM pg_views
  UNION SELECT schemaname, matviewname FROM pg_matviews) AS t
WHERE schemaname = ANY (current_schemas(false)) AND has_schema_privilege(schemaname, 'usage') ORDER BY 1;

-- Columns, with their comments and keys.
SELECT c.table_name, c.column_name, c.udt_name, c.is_identity, c.is_generated, c.datetime_precision, k.column_name IS NOT NULL,
  col_description(CAST(CAST(format('%I.%I', c.table_schema, c.table_name) AS regclass) AS oid), c.ordinal_position)
FROM information_schema.columns c
LEFT JOIN information_schema.key_column_usage k USING (table_schema, table_name, column_name)
WHERE c.table_schema = 'public' ORDER BY 1, c.ordinal_position;

-- A query builder that leaves out the schemas of the search path.
SELECT CASE WHEN quote_ident(table_schema) IN (
    SELECT CASE WHEN trim(s[i]) = '"$user"' THEN user ELSE trim(s[i]) END
    FROM generate_series(1, array_upper(string_to_array(current_setting('search_path'), ','), 1)) AS i,
      string_to_array(current_setting('search_path'), ',') s)
  THEN quote_ident(table_name) ELSE table_schema || '.' || table_name END
FROM information_schema.tables WHERE table_schema NOT IN ('information_schema', 'pg_catalog') ORDER BY 1;
SELECT current_setting('server_version_num')::int / 10000, (SELECT extversion FROM pg_extension WHERE extname = 'timescaledb');

-- A navigator that selects an OID beside a star.
SELECT count(*) FROM (
  SELECT c.oid, c.*, pg_get_expr(c.relpartbound, c.oid), pg_get_partkeydef(c.oid) FROM pg_class c WHERE relnamespace = 2200) AS t;
SELECT i.*, pg_relation_size(indexrelid), pg_stat_get_numscans(indexrelid) FROM pg_index i WHERE indrelid = 'sales'::regclass;
SELECT attname FROM pg_attribute WHERE attrelid = to_regclass('public.sales') AND attnum > 0 AND atttypid = 'int'::regtype ORDER BY 1;
