"""The Cython of this folder, as one extension module."""

include "weights.pxi"
include "stored.pxi"
include "masks.pxi"
include "edge_masks.pxi"
include "subgraph.pxi"
include "pruned.pxi"
include "calling.pxi"
