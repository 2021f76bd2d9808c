"""Packages that the tests can do without on a user's machine, but not in CI."""

import os

import pytest


def require(module):
    return __import__(module) if os.environ.get("CIRCULANTS_CI") else pytest.importorskip(module)
