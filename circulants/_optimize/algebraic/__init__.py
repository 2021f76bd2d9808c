"""Patterns that are built, and not searched for."""
