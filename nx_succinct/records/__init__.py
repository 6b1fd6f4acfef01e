"""Attribute records: real dicts over a table of columns. Knows no graph."""
