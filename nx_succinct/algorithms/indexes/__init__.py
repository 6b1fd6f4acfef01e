"""Optional indexes, which a graph keeps beside its store."""
