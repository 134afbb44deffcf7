"""The covariance as a skilled PySpark user would compute it. Answers each Parquet path with the matrix."""

import sys
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
from pyspark.sql import SparkSession


def partial_sums(batches: Iterator[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
    """Sums about the partition's first row, so that little cancels."""
    count, origin, sums, products = 0, None, 0.0, 0.0
    for batch in batches:
        columns = np.stack([column.to_numpy() for column in batch.columns])
        origin = columns[:, :1].copy() if origin is None else origin
        columns -= origin
        count += batch.num_rows
        sums = sums + columns.sum(axis=1)
        products = products + columns @ columns.T
    if origin is not None:
        scatter = products - np.outer(sums, sums) / count
        yield pa.RecordBatch.from_pydict(
            {"n": [count], "mean": [origin[:, 0] + sums / count], "scatter": [scatter.ravel()]}
        )


def covariance(spark: SparkSession, path: str) -> np.ndarray:
    rows = spark.read.parquet(path).drop("id", "g", "site")
    parts = rows.mapInArrow(partial_sums, "n long, mean array<double>, scatter array<double>").collect()
    counts = np.array([part.n for part in parts])
    means = np.array([part.mean for part in parts])
    gaps = means - counts @ means / counts.sum()
    scatter = np.sum([part.scatter for part in parts], axis=0) + ((gaps.T * counts) @ gaps).ravel()
    return scatter / (counts.sum() - 1)


if __name__ == "__main__":
    session = (
        SparkSession.builder.master("local[*]")
        .config("spark.driver.memory", "4g")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.ui.enabled", "false")
        .config("spark.ui.showConsoleProgress", "false")
        .getOrCreate()
    )
    for line in sys.stdin:
        print(*covariance(session, line.strip()).tolist(), flush=True)
