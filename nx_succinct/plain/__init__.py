"""Conversion of plain graphs, which are NetworkX's own dicts."""
