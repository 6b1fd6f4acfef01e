"""Scratch files, in which a large graph's working arrays lie while it is built."""
