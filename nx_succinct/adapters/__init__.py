"""The graphs that kernels read: the store with its edits, and views of that."""
