// Prints what pgx sees of the server that libpq's variables name.
package main

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"
)

var ctx = context.Background()

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func show(rows pgx.Rows, err error) {
	for must(rows, err).Next() {
		for i, value := range must(rows.Values()) {
			fmt.Printf("%s %T %v\n", rows.FieldDescriptions()[i].Name, value, value)
		}
	}
	must(0, rows.Err())
}

func main() {
	conn := must(pgx.Connect(ctx, ""))
	must(0, conn.Ping(ctx))
	show(conn.Query(ctx, `SELECT table_name, column_name, data_type FROM information_schema.columns
		WHERE table_schema = $1 ORDER BY table_name, ordinal_position`, "public"))
	for _, mode := range []pgx.QueryExecMode{pgx.QueryExecModeCacheStatement, pgx.QueryExecModeExec, pgx.QueryExecModeSimpleProtocol} {
		show(conn.Query(ctx, "SELECT * FROM samples WHERE id >= $1 ORDER BY id", mode, 1))
		show(conn.Query(ctx, "SELECT count(*) FROM sales WHERE region = $1 AND n = ANY($2)", mode, "r1", []int32{1, 2, 4}))
	}
	fmt.Println(must(conn.LoadType(ctx, "_int4")).OID)

	tx := must(conn.Begin(ctx))
	must(tx.Exec(ctx, "CREATE TEMP TABLE fed (n int, word text)"))
	fmt.Println(must(tx.CopyFrom(ctx, pgx.Identifier{"fed"}, []string{"n", "word"}, pgx.CopyFromRows([][]any{{1, "a"}, {2, nil}}))))
	batch := &pgx.Batch{}
	for n := 3; n < 6; n++ {
		batch.Queue("INSERT INTO fed VALUES ($1, $2)", n, "queued")
	}
	must(0, tx.SendBatch(ctx, batch).Close())
	must(0, tx.Commit(ctx))
	show(conn.Query(ctx, "SELECT * FROM fed ORDER BY n"))
}
