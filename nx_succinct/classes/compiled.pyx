# cython: binding=True
"""The Cython of this folder, as one extension module."""

include "mapping.pxi"
include "adjacency.pxi"
include "compaction.pxi"
include "queries.pxi"
include "mutators.pxi"
include "half_edges.pxi"
include "contraction.pxi"
