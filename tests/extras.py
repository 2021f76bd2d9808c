"""Packages that the tests can do without on a user's machine, but not in CI."""

import os
from importlib import import_module

import pytest


def require(module):
    return import_module(module) if os.environ.get("CIRCULANTS_CI") else pytest.importorskip(module)
