"""The Cython of this folder, as one extension module."""

include "values.pxi"
include "containers.pxi"
include "geometries.pxi"
include "table.pxi"
include "sizes.pxi"
include "buffer.pxi"
include "passes.pxi"
