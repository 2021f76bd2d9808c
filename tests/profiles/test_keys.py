"""Checkpoints hold ranges of keys, so a profile must keep its key in every release."""

import json
import math
from pathlib import Path

import pytest
from oracles import profile
from planting import key_of

from circulants._search.by_profiles import tasks
from circulants._search.by_profiles.method import Profiles
from circulants._search.goal import Goal
from circulants._search.interface import Band

RELEASED = json.loads((Path(__file__).parents[1] / "fixtures" / "keys.json").read_text())


def keys(n):
    """Of one row's profile, with a free weight and a fixed one. test_planted.py checks `key_of`."""
    row, found = tuple(int(math.isqrt(i) ** 2 == i) for i in range(1, n + 1)), []
    for weight in None, sum(row):
        method = Profiles(Goal(n, "01", weight))
        found.append(key_of(profile(row), tasks.enumerator(method, Band(method.top, method.top))))
    return found


@pytest.mark.parametrize("n", range(3, 82))
def test_no_key_has_moved(n):
    assert keys(n) == RELEASED[str(n)]
