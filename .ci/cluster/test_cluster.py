"""The built jar through real spark-submit, on whichever PySpark is installed. Everything stays on loopback."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pyspark
import pytest

sys.path.append(str(Path(__file__).parents[2] / "python/tests"))
import loopback

ROOT = Path(__file__).parents[2]
JAR = ROOT / "spark-module/target/covary.jar"
HOME = Path(pyspark.__file__).parent
IS_SPARK_4 = pyspark.__version__ >= "4"
LOOPBACK = [f"{key}={value}" for key, value in loopback.LOOPBACK.items()]
KRYO = "spark.serializer=org.apache.spark.serializer.KryoSerializer"
# These JVMs live for seconds, in which the optimising compiler only takes the cores.
QUICK_START = [f"spark.{part}.extraJavaOptions=-XX:TieredStopAtLevel=1" for part in ("driver", "executor")]
PATIENCE = 300


@pytest.fixture(autouse=True)
def environment(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SPARK_HOME", str(HOME))
    monkeypatch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
    monkeypatch.setenv("SPARK_SCALA_VERSION", "2.13" if IS_SPARK_4 else "2.12")
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")


def submit(*arguments, master="local-cluster[2,1,1024]", settings=()):
    """The command for spark-submit. local-cluster starts each executor as a JVM of its own."""
    every = [*LOOPBACK, *QUICK_START, "spark.sql.shuffle.partitions=4", *settings]
    return [HOME / "bin/spark-submit", "--master", master, *(f"--conf={each}" for each in every), *arguments]


def run(command):
    return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE)


def output(command):
    finished = run(command)
    assert finished.returncode == 0, finished.stderr[-4000:]
    return json.loads(finished.stdout)


def check_job(results):
    """Two values that spark-module/src/test/r derives independently, or that the README shows."""
    assert results["kronecker"]["tables"]["sample"] == [{"subjects_used": 172, "subjects_dropped": 140}]
    assert results["kronecker"]["tables"]["separability"][0]["chi2"] == pytest.approx(525.256, abs=1e-3)
    assert results["bilirubin"]["tables"]["sample"][0]["subjects_used"] == 312
    assert results["normality"]["tables"]["outliers"][0]["id"] == "221"


@pytest.fixture(scope="module")
def parquet(tmp_path_factory):
    import numpy as np
    import pandas as pd

    folder = tmp_path_factory.mktemp("parquet")
    random = np.random.default_rng(1)
    parts = [pd.DataFrame(random.normal(size=(2000, 120))).add_prefix("y") for _ in range(30)]
    for number, part in enumerate(parts):
        part["g"] = random.choice(["a", "b", "c"], len(part))
        part.to_parquet(folder / f"part-{number}.parquet")
    variance = pd.concat(parts).y0.var()
    return folder, ["--responses", ",".join(parts[0].columns[:-1]), "--between", "g", "--json"], variance


def total_variance(result, rows=60_000):
    first = result["tables"]["univariate"][0]
    return (first["ss"] + first["error_ss"]) / (rows - 1)


@pytest.mark.parametrize("settings", [[], [KRYO]], ids=["java", "kryo"])
def test_a_job_on_two_executors(settings, tmp_path):
    job = ["run", ROOT / "conf/pbc.yaml", "--json", "--out", tmp_path / "out", "--report", tmp_path / "report.html"]
    check_job(output(submit(JAR, *job, settings=settings))["results"])
    assert pyspark.__version__ in (tmp_path / "out/provenance.csv").read_text()


def test_a_wide_filtered_scan_takes_the_fast_path(parquet, tmp_path):
    """If an internal call were missing in this Spark, the numbers would still be right."""
    folder, options, _ = parquet
    result = output(
        submit(JAR, "moments", folder, *options, "--where", "y0 > 0", "--out", tmp_path / "out", master="local[2]")
    )
    assert ",column batches," in (tmp_path / "out/provenance.csv").read_text()
    assert sum(result["tables"]["filter"][0].values()) == 60_000


@pytest.mark.parametrize("as_list", [False, True])
def test_the_fast_path_reads_by_pages_and_so_refuses_a_changed_bit(tmp_path, as_list):
    """Spark's own reader, to which any surprise falls back, does not check a page."""
    import pandas as pd

    file = tmp_path / "damaged.parquet"
    rows = pd.DataFrame({"y": [[k / 2, 1.0] if as_list else k for k in range(5000)], "age": range(5000)})
    rows.to_parquet(file, compression=None, use_dictionary=False, write_page_checksum=True)
    content = bytearray(file.read_bytes())
    content[2000] ^= 1
    file.write_bytes(content)
    finished = run(submit(JAR, "moments", file, "--responses", "y", "--where", "age > 10", master="local[1]"))
    assert finished.returncode == 2
    assert "fails its checksum" in finished.stderr


def test_a_refusal_exits_with_status_2(parquet):
    finished = run(submit(JAR, "manova", parquet[0], "--responses", "nothing", master="local[1]"))
    assert finished.returncode == 2
    assert "`nothing`" in finished.stderr and "\tat covary" not in finished.stderr


def test_an_id_as_a_factor_is_refused_within_a_small_heap(tmp_path):
    import numpy as np
    import pandas as pd

    rows = pd.DataFrame(np.random.default_rng(2).normal(size=(400_000, 50))).add_prefix("y")
    for number in range(2):
        rows.assign(id=rows.index // 4 + number * len(rows)).to_parquet(tmp_path / f"part-{number}.parquet")
    analysis = ["manova", tmp_path, "--responses", ",".join(rows.columns), "--between", "id"]
    finished = run(submit("--driver-memory=1g", JAR, *analysis, master="local[2]"))
    assert finished.returncode == 2
    assert "covary: The levels of `id` make more than" in finished.stderr and "OutOfMemory" not in finished.stderr


def executors_of(driver):
    children = run(["ps", "-o", "pid=,args=", "-ww", "--ppid", str(driver.pid)]).stdout.splitlines()
    return {
        found[2]: int(found[1]) for line in children if (found := re.match(r"\s*(\d+) .*--executor-id (\d+)", line))
    }


@pytest.fixture(scope="module")
def visits(tmp_path_factory):
    """A file for each of 30 visits, each with the subjects in an order of its own."""
    import numpy as np
    import pandas as pd

    folder = tmp_path_factory.mktemp("visits")
    random = np.random.default_rng(3)
    for visit in range(30):
        rows = pd.DataFrame({"id": random.permutation(60_000), "visit": visit, "y": random.normal(size=60_000)})
        rows.to_parquet(folder / f"part-{visit}.parquet")
    return folder, ["--subject", "id", "--within", "visit", "--responses", "y", "--json"]


@pytest.mark.parametrize("data", ["parquet", "visits"])
def test_killing_an_executor_in_mid_scan_changes_no_bit(data, request, tmp_path):
    folder, options, *_ = request.getfixturevalue(data)
    logging = tmp_path / "log4j2.properties"
    logging.write_text(
        (ROOT / "spark-module/src/main/resources/covary/quiet-log4j2.properties").read_text()
        + "logger.tasks.name = org.apache.spark.scheduler\nlogger.tasks.level = info\n"
    )
    settings = [
        KRYO,
        "spark.sql.files.maxPartitionBytes=4m",
        f"spark.driver.extraJavaOptions=-Dlog4j2.configurationFile={logging}",
    ]
    command = submit(JAR, "moments", folder, *options, "--save", tmp_path / "store", settings=settings)
    output([*command, "--batch", "undisturbed"])

    with (tmp_path / "result.json").open("w") as result:
        driver = subprocess.Popen([*command, "--batch", "disturbed"], stdout=result, stderr=subprocess.PIPE, text=True)
        killed, log = None, []
        for line in driver.stderr:
            log.append(line)
            # The first stage with a task for each file is the scan.
            progress = re.search(r"Finished task .*\(executor (\d+)\) \(12/30\)", line)
            if progress and killed is None:
                killed = executors_of(driver)[progress[1]]
                os.kill(killed, signal.SIGKILL)
        assert driver.wait(PATIENCE) == 0
    assert killed and any("Lost executor" in line for line in log) and any("Resubmit" in line for line in log)
    disturbed, undisturbed = (
        [json.loads(line.replace(batch.stem, "")) for line in batch.read_text().splitlines()]
        for batch in sorted((tmp_path / "store/data").iterdir())
    )
    assert disturbed == undisturbed
    assert sum(line["n"] for line in disturbed if line["record"] == "cell") == 60_000
    assert sum(part["n"] for line in disturbed for part in line.get("cells", [])) == 60_000


@pytest.fixture
def connect_server(tmp_path):
    with loopback.connect_server(tmp_path, "--conf=spark.sql.shuffle.partitions=4") as address:
        yield address


@pytest.mark.skipif(not IS_SPARK_4, reason="PySpark ships the Connect server from version 4")
def test_a_connect_client(connect_server, parquet, monkeypatch, tmp_path):
    monkeypatch.setenv("SPARK_REMOTE", connect_server)
    classpath = (ROOT / ".ci/cluster/target/client.classpath").read_text()
    client = ["java", f"@{ROOT}/conf/jvm.options", "-cp", f"{JAR}:{classpath}", "covary.cli.Main"]
    check_job(output([*client, "run", ROOT / "conf/pbc.yaml", "--json"])["results"])

    folder, options, variance = parquet
    output([*client, "moments", folder, *options, "--save", tmp_path / "store", "--batch", "1"])
    saved = output([*client, "manova", tmp_path / "store", "--responses", "y0,y1", "--json", "--out-table", "saved"])
    assert total_variance(saved) == pytest.approx(variance, rel=1e-12)
    refused = run([*client, "manova", ROOT / "examples/data/pbc.csv", "--responses", "sex"])
    assert 'CovaryException: covary: Column `sex` holds "f"' in refused.stderr, refused.stderr[:3000]

    # A pattern is matched by the server alone, so the server must also look for the Delta log.
    lake = shutil.copytree(folder, tmp_path / "env=test/lake")
    assert output([*client, "pca", lake / "*.parquet", "--responses", "y0,y1", "--json"])["analysis"] == "pca"
    (lake / "_delta_log").mkdir()
    (lake / "_delta_log/0.json").write_text("{}")
    assert "Delta table" in run([*client, "pca", lake / "*.parquet", "--responses", "y0,y1"]).stderr

    from pyspark.sql import SparkSession

    remote = SparkSession.builder.remote(connect_server).create()
    assert remote.table("saved_multivariate").count() == 4
    remote.stop()
