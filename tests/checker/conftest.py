"""The second program needs a C compiler, and at some orders gp. Only CI insists on them."""

import importlib
import os
import shutil
from functools import cache
from pathlib import Path

import pytest

FOLDER = Path(__file__).parents[2] / "verify"
STRICT = "-O1 -Wall -Wextra -Wpedantic -Wshadow -Werror"


def need(program):
    if not shutil.which(program) and not os.environ.get("CIRCULANTS_CHECKER"):
        pytest.skip(f"needs {program}")


@pytest.fixture
def gp():
    need("gp")


@pytest.fixture(scope="session")
def checker(tmp_path_factory):
    """The module that runs the search, with a `built(n)` that compiles each order once."""
    need("cc")
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(FOLDER)
        patch.setenv("CFLAGS", STRICT if os.environ.get("CIRCULANTS_CHECKER") else "-O1")
        programs, exact = map(importlib.import_module, ("programs", "exact"))
        folder = tmp_path_factory.mktemp("checker")

        def classes(alphabet, n, floor, shares=1):
            task = programs.built(n), alphabet, n, floor, True, shares
            found = (programs.search_share(*task, share)[2] for share in range(shares))
            return exact.list_classes(alphabet, sum(found, ["0" * n]), floor)

        programs.built, programs.classes = cache(lambda n: programs.build(n, folder)), classes
        yield programs
