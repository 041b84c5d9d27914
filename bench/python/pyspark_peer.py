"""The process that peers/child.ts talks to for Spark and Sail: `spark|sail THREADS`."""

import json
import os
import sys
import tempfile
import time

from pyspark.sql import SparkSession


def start_spark(threads):
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    settings = {
        "spark.driver.memory": "8g",
        "spark.sql.session.timeZone": "UTC",
        "spark.sql.shuffle.partitions": threads,
        "spark.sql.warehouse.dir": os.path.join(tempfile.gettempdir(), "firesteel-bench-warehouse"),
        "spark.ui.enabled": "false",
    }
    return SparkSession.builder.master(f"local[{threads}]").config(map=settings).getOrCreate()


def start_sail(threads):
    os.environ["SAIL_EXECUTION__DEFAULT_PARALLELISM"] = threads
    os.environ["TOKIO_WORKER_THREADS"] = threads
    from pysail.spark import SparkConnectServer

    global server
    server = SparkConnectServer("127.0.0.1")
    server.start()
    return SparkSession.builder.remote(f"sc://127.0.0.1:{server.listening_address[1]}").getOrCreate()


def answer(session, sql):
    try:
        start = time.perf_counter()
        rows = session.sql(sql).collect()
        ms = (time.perf_counter() - start) * 1000
        return {"ms": ms, "rows": [[None if value is None else str(value) for value in row] for row in rows]}
    except Exception as error:
        return {"error": str(error)}


engine, threads = sys.argv[1:]
session = {"spark": start_spark, "sail": start_sail}[engine](threads)
for line in sys.stdin:
    print(json.dumps(answer(session, json.loads(line))), flush=True)
session.stop()
