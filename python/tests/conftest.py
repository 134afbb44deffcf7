import os
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)


@pytest.fixture(scope="session")
def spark():
    """A session that starts without the jar, as a notebook's does. Its executors are other JVMs."""
    import pyspark
    from pyspark.sql import SparkSession

    os.environ["SPARK_HOME"] = str(Path(pyspark.__file__).parent)
    os.environ["SPARK_SCALA_VERSION"] = "2.12" if pyspark.__version__ < "4" else "2.13"
    session = (
        SparkSession.builder.master("local-cluster[1,2,1024]")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.ui.enabled", "false")
        .config("spark.sql.shuffle.partitions", "2")
        .getOrCreate()
    )
    yield session
    session.stop()


@pytest.fixture(scope="session")
def data():
    return ROOT / "examples/data"


@pytest.fixture(scope="session")
def pbc(spark, data):
    return spark.read.csv(str(data / "pbc.csv"), header=True, inferSchema=True).cache()


@pytest.fixture(scope="session")
def iris(spark, data):
    schema = "a double, b double, c double, d double, species string"
    return spark.read.csv(str(data / "iris.csv"), header=True, schema=schema).cache()
