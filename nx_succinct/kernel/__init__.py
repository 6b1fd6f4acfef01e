"""All that a kernel sees of a graph, and the base of all kernels."""
