"""Soft signs that follow the objective's gradient, all cells at once."""
