"""Masks with no islands."""
