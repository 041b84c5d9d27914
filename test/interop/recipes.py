"""Runs recorded steps with a local Spark: recipes.py STEPS ANSWERS."""

import contextlib
import decimal
import io
import json
import logging
import math
import operator
import os
import pathlib
import sys
import tempfile
import time
import warnings
from datetime import date, datetime

os.environ.update(SPARK_LOCAL_IP="127.0.0.1", TZ="UTC", PYSPARK_PYTHON=sys.executable)
time.tzset()

import pandas as pd
from pyspark import StorageLevel
from pyspark.sql import Column, DataFrame, Row, SparkSession, Window, functions as F, types as T

OPERATORS = {
    "plus": operator.add, "minus": operator.sub, "multiply": operator.mul, "divide": operator.truediv,
    "mod": operator.mod, "pow": operator.pow, "negate": operator.neg, "eq": operator.eq, "neq": operator.ne,
    "lt": operator.lt, "leq": operator.le, "gt": operator.gt, "geq": operator.ge,
    "and": operator.and_, "or": operator.or_, "not": operator.invert,
}


def show_string(frame, *args, **keywords):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        frame.show(*args, **keywords)
    return printed.getvalue()[:-1]


FRAME_METHODS = {
    "col": operator.getitem,
    "showString": show_string,
    "getNumPartitions": lambda frame: frame.rdd.getNumPartitions(),
}


def call(owner, member, /, *args, **keywords):
    """Calls a method by the client's name for it."""
    renamed = OPERATORS if isinstance(owner, Column) else FRAME_METHODS if isinstance(owner, DataFrame) else {}
    if member in renamed:
        return renamed[member](owner, *args, **keywords)
    if member == "createDataFrame" and "DOUBLE" in str(args[1:]):
        # JavaScript does not tell 4.0 from 4.
        doubles = [field.dataType == T.DoubleType() for field in T.DataType.fromDDL(args[1])]
        rows = [[float(cell) if double and cell is not None else cell for cell, double in zip(row, doubles)] for row in args[0]]
        args = (rows, args[1])
    if member == "sampleBy":
        args = (args[0], {key: float(fraction) for key, fraction in args[1].items()}, *args[2:])
    return getattr(owner, member)(*args, **keywords)


class Settled(dict):
    pass


def answer(value):
    if isinstance(value, Settled):
        return value
    if isinstance(value, DataFrame):
        return {"schema": value.schema.treeString(), "show": show_string(value, 30), "rows": answer(value.collect())}
    if isinstance(value, datetime):
        return value.isoformat(timespec="milliseconds") + "Z"
    if isinstance(value, date):
        return value.isoformat() + "T00:00:00.000Z"
    if isinstance(value, (bytes, bytearray)):
        return value.hex()
    if isinstance(value, decimal.Decimal) or (isinstance(value, int) and abs(value) >= 2**53):
        return str(value)
    if isinstance(value, float) and not math.isfinite(value):
        return json.dumps(value)
    if isinstance(value, (list, tuple, dict)):
        return [answer(part) for part in (value.items() if isinstance(value, dict) else value)]
    return value


def failure(action):
    try:
        action()
    except Exception as error:
        return error.getCondition().split(".")[0]


def parts(folder):
    files = pathlib.Path(folder).rglob("part-*")
    return sorted(str(file.relative_to(folder)).split("part-")[0] for file in files)


root = (
    SparkSession.builder.master("local[1]")
    .config("spark.ui.enabled", "false")
    .config("spark.ui.showConsoleProgress", "false")
    .config("spark.sql.session.timeZone", "UTC")
    .config("spark.sql.shuffle.partitions", "1")
    .config("spark.sql.warehouse.dir", tempfile.mkdtemp(dir=os.path.dirname(sys.argv[2])))
    .config("spark.driver.extraJavaOptions", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
    .getOrCreate()
)
root.sparkContext.setLogLevel("OFF")
logging.disable(logging.CRITICAL)
warnings.simplefilter("ignore")
answers = {}


def step(name):
    def run(body):
        try:
            answers[name] = answer(body(root.newSession()))
        except Exception as error:
            answers[name] = {"failed": f"{type(error).__name__}: {error}"[:400]}

    return run


exec(pathlib.Path(sys.argv[1]).read_text(encoding="utf-8"))
pathlib.Path(sys.argv[2]).write_text(json.dumps(answers))
