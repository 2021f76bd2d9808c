"""Tabu searches, a flip at a time: over all cells, or over the orbits of a symmetry."""
