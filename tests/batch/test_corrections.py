"""Stored results warn when, and only when, a rule that has been corrected since bears on a row that passes."""

import warnings

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from support import DATA

import optimiser
from optimiser.batch.arrow import type_of
from optimiser.batch.corrections import CORRECTIONS


def warned(folder, changes, version="0.1.0"):
    """Of a released file's first row, which is a pinned beam that passes, with those changes."""
    table = pq.read_table(DATA / "format_1" / "finished" / "results.parquet").slice(0, 1)
    columns = dict(zip(table.column_names, table.columns, strict=True))
    columns |= {name: pa.array([value], type_of(name)) for name, value in changes.items()}
    metadata = table.schema.metadata | {b"optimiser.package_version": version.encode()}
    pq.write_table(pa.table(columns, metadata=metadata), folder / "results.parquet")
    with warnings.catch_warnings(record=True, action="always") as caught:
        assert len(optimiser.read_results(folder)) == 1
    return [str(own.message) for own in caught if own.category is UserWarning]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"joints": "continuous"}, "construction sequence"),
        ({"joints": "semi-rigid"}, "row of studs"),
        ({"code": "EN1994-UK"}, "wet concrete"),
        ({"concrete_density_kg_m3": 2200}, "lightweight"),
        ({"primary_span_m": 9}, "stud heads"),
        ({"ribs": "along"}, "stud heads"),
        ({"deck": "none"}, "stud heads"),
    ],
)
def test_a_row_that_is_touched(tmp_path, changes, cause):
    (message,) = warned(tmp_path, changes)
    assert (cause in message, message.count("(1 row)")) == (True, 1)
    assert warned(tmp_path, changes | {"passes": False}) == warned(tmp_path, changes, optimiser.__version__) == []


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"code": "EN1994-UK", "propped": True},
        {"concrete_density_kg_m3": 2201},
        {"concrete_density_kg_m3": 1800, "concrete": "LC25/28"},
    ],
)
def test_a_row_that_is_not(tmp_path, changes):
    assert warned(tmp_path, changes) == []


def test_only_later_corrections_count(tmp_path):
    floor = {"primary_span_m": 9, "pour": "level", "footfall_method": "general"}
    (message,) = warned(tmp_path, floor, "0.2.0")
    assert ("plate model" in message, "stud heads" in message) == (True, False)
    assert warned(tmp_path, floor | {"pour": "thickness"}, "0.2.0") == []


def test_versions_compare_as_numbers(tmp_path):
    assert warned(tmp_path, {"joints": "continuous"}, "0.1.12")
    assert not warned(tmp_path, {"joints": "continuous"}, "10.0.0")
    assert all(warned(tmp_path, {"joints": "continuous"}, release) == [] for release in list(CORRECTIONS)[-1:])
