"""The edit layer: a static graph, its records and the changes since. Knows no NetworkX."""
