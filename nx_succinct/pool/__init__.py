"""The buffer pool: the objects that were lately made of compressed data, within one budget."""
