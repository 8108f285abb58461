"""Batches as Arrow tables."""

from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import sdecay

ROOT = Path(__file__).parents[2]
SPS1A = ROOT / "data/sps1a.slha"
STORED = ROOT / "tests/scan/version-1"
TREE = {"qcd": False, "multibody": False, "loop": False}


def test_rows_hold_what_compute_gives():
    table = sdecay.scan(SPS1A, **TREE)
    table.validate(full=True)
    frame, expected = table.to_pandas(), sdecay.compute(SPS1A, **TREE)
    assert list(frame.parent.unique()) == list(expected)
    for parent, rows in frame.dropna(subset="channel").groupby("parent"):
        assert list(rows.partial_width) == [channel.partial_width for channel in expected[parent].channels]
        for row in rows.itertuples():
            daughters = filter(None, [row.daughter_1, row.daughter_2, row.daughter_3, row.daughter_4])
            assert row.branching_ratio == expected[parent].branching_ratio(*daughters)


def test_uncertainties_get_columns_on_request():
    assert "width_uncertainty" not in sdecay.scan([]).column_names
    row = sdecay.scan(SPS1A, parents=[1000006], uncertainty=True, **TREE).to_pylist()[0]
    stop = sdecay.compute(SPS1A, uncertainty=True, **TREE)[1000006]
    assert row["width_uncertainty"] == stop.width_uncertainty > 0
    for name in "branching_ratio_uncertainty", "partial_width_uncertainty":
        assert row[name] == getattr(stop.channels[0], name) > 0


def test_files_texts_and_models_mix_and_a_bad_point_is_a_row():
    model = sdecay.Model("msugra", m0=100, m12=250, tan_beta=10)
    inputs = [SPS1A, "BLOCK MASS\n", model, SPS1A.read_text()]
    frame = sdecay.scan(iter(inputs), parents=[1000022], threads=2).to_pandas()
    assert list(frame.point) == [0, 1, 2, 3]
    assert list(frame.status) == ["ok", "input", "ok", "ok"]
    assert list(frame.reason.notna()) == list(frame.mass.isna()) == [False, True, False, False]
    assert list(frame.m12.fillna(0)) == [0, 0, 250, 0]
    assert frame.source[0] == str(SPS1A)


def test_the_schema_and_the_points_are_those_of_the_stored_results():
    """The command wrote those files."""
    stored, table = pq.read_table(STORED / "grid.parquet"), sdecay.scan(STORED / "grid.toml")
    assert [table.schema.field(field.name) for field in stored.schema] == list(stored.schema)
    assert table.schema.metadata[b"sdecay.definition"] == stored.schema.metadata[b"sdecay.definition"]

    columns = ["point", "m0", "m12", "a0", "tan_beta"]
    frames = table.to_pandas(), stored.to_pandas(), pd.read_csv(STORED / "grid.csv")
    ours, *others = (frame[columns].drop_duplicates().values.tolist() for frame in frames)
    assert others == [ours, ours]


def test_batches_and_shards_add_up_to_the_whole():
    inputs = ["BLOCK MASS\n"] * 599 + [SPS1A]
    whole = sdecay.scan(inputs, parents=[6], **TREE)
    assert whole["point"].unique().to_pylist() == list(range(600))
    assert len(list(sdecay.scan_batches(inputs, parents=[6], **TREE))) == 3
    shards = [sdecay.scan(inputs, parents=[6], shard=(i, 7), threads=3, **TREE) for i in range(7)]
    assert pa.concat_tables(shards).equals(whole)


def test_no_points_give_no_rows():
    assert sdecay.scan([]).to_pandas().empty


@pytest.mark.parametrize("wrong", [{"threads": 0}, {"shard": (2, 2)}, {"shard": (-1, 2)}, {"parents": [11]}])
def test_a_wrong_call_is_refused(wrong):
    with pytest.raises(ValueError):
        sdecay.scan(SPS1A, **wrong)


def test_a_wrong_definition_names_its_line():
    with pytest.raises(sdecay.InputError, match="line 2: unknown key"):
        sdecay.scan(sdecay.Definition('model = "msugra"\nsead = 1'))
