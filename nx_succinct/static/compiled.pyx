"""The Cython of this folder, as one extension module."""

include "keys.pxi"
include "names.pxi"
include "order.pxi"
include "rotation.pxi"
include "graph.pxi"
