"""The Cython of this folder, as one extension module."""

include "residual.pxi"
include "push_relabel.pxi"
include "disjoint_paths.pxi"
include "stoer_wagner.pxi"
