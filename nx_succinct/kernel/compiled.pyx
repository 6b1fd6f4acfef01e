"""The Cython of this folder, as one extension module."""

include "graph.pxi"
include "base.pxi"
include "resuming.pxi"
include "edge_list.pxi"
include "answers.pxi"
