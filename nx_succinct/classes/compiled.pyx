# cython: binding=True
"""The Cython of this folder, as one extension module."""

include "mapping.pxi"
include "adjacency.pxi"
include "many_keys.pxi"
include "compaction.pxi"
include "queries.pxi"
include "degrees.pxi"
include "edge_views.pxi"
include "attributes.pxi"
include "mutators.pxi"
include "half_edges.pxi"
include "contraction.pxi"
