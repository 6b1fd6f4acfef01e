"""From a table to a graph, whatever file the table is in.

A driver gives a `table.Table`. `edges.read_edges` decides what its columns mean.
"""
