"""Bit streams, packed integers, rank and select, prefix codes. Knows no graphs."""
