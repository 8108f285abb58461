"""Shards on a cluster of worker processes on this machine."""

import os
import signal
from pathlib import Path

import distributed
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import sdecay
from sdecay.dask import map_shards

SPS1A = Path(__file__).parents[2] / "data/sps1a.slha"
TREE = {"qcd": False, "multibody": False, "loop": False}
DEFINITION = """
model = "msugra"
points = 12
seed = 5
[parameters]
m0 = { min = 0, max = 500 }
m12 = { min = 200, max = 600 }
tan-beta = 10
"""


@pytest.fixture(scope="module")
def client():
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, processes=True, **loopback) as cluster,
        distributed.Client(cluster) as client,
    ):
        yield client


def test_shards_are_written_as_one_data_set(client, tmp_path, monkeypatch):
    # The workers stay in the directory in which they started.
    monkeypatch.chdir(tmp_path)
    Path("point.slha").write_text(SPS1A.read_text())
    inputs = ["point.slha", sdecay.Model("msugra", m0=0, m12=240, tan_beta=50), SPS1A.read_text()]
    paths = client.gather(map_shards(client, inputs, 4, output="out", **TREE))
    assert paths == sorted((tmp_path / "out").iterdir())
    assert pq.read_table("out").equals(sdecay.scan([tmp_path / "point.slha", *inputs[1:]], **TREE))
    with pytest.raises(FileExistsError):
        map_shards(client, inputs, 2, output="out")


def test_a_wrong_call_fails_before_any_task(client):
    with pytest.raises(ValueError, match="option preset"):
        map_shards(client, SPS1A, 2, preset="worst")


def test_a_killed_worker_loses_no_point(client, tmp_path):
    definition = tmp_path / "scan.toml"
    definition.write_text(DEFINITION)
    processes = client.run(os.getpid)
    futures = map_shards(client, definition, 12, **TREE)
    definition.unlink()

    # The victim holds a finished shard, which must then be computed again.
    first = next(distributed.as_completed(futures))
    [victim] = client.who_has([first])[first.key]
    os.kill(processes[victim], signal.SIGKILL)

    tables = client.gather(futures)
    assert victim not in client.who_has([first])[first.key]
    assert pa.concat_tables(tables).equals(sdecay.scan(sdecay.Definition(DEFINITION), **TREE))
