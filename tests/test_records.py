"""The scripts that write the stored tables, each on a copy of them."""

import importlib
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from circulants import search, tables
from circulants._search.goal import Goal


@pytest.fixture
def scripts(monkeypatch, tmp_path):
    monkeypatch.syspath_prepend(Path(__file__).parents[1] / "records")
    maxima, best = map(importlib.import_module, ("maxima", "best"))
    for name in "TABLE", "BEST":
        monkeypatch.setattr(maxima, name, Path(shutil.copy(getattr(maxima, name), tmp_path)))
    monkeypatch.setattr(best, "BEST", maxima.BEST)
    return maxima, best


@pytest.mark.parametrize("stretch", [0, 1.37])
@pytest.mark.parametrize("alphabet", ["01", "pm1"])
def test_a_second_run_finds_every_maximizer(scripts, alphabet, stretch):
    maxima, _ = scripts
    assert maxima.rerun(Goal(44, alphabet), stretch, 1, None) == tables.known(alphabet)[44]


def test_a_result_that_differs_is_not_stored(scripts):
    maxima, _ = scripts
    result, before = search(13), maxima.TABLE.read_bytes()
    with pytest.raises(SystemExit, match="MISMATCH"):
        maxima.store(replace(result, value=result.value + 1), 2)
    maxima.store(result, 1)
    assert maxima.TABLE.read_bytes() == before


def test_only_a_better_row_replaces_a_record(scripts):
    """At an odd order, no row ties with its complement."""
    maxima, best = scripts
    record, before = tables.best_known("01")[101], best.BEST.read_bytes()
    assert best.consider((1,) * 51 + (0,) * 50, "01") == best.consider(record.row, "01") == "kept"
    rows = maxima.read_table(best.BEST)
    rows["01", 101] |= {"scaled": "1", "word": "1"}
    maxima.write_table(best.BEST, best.COLUMNS, rows)
    assert best.consider(tuple(1 - bit for bit in record.row), "01").startswith("improved")
    assert best.BEST.read_bytes() == before
