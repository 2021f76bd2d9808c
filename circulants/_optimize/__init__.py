"""The local search for a good row or mask. It reads no table, and runs no complete search.

docs/good-rows.md describes it. `driver` runs the stages of `plan`, or of `plates.supported`. Those
two, and what only they import, need Numba. Each kind of way to a pattern has a folder.
"""
