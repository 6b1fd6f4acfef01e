"""The Cython of this folder, as one extension module."""

include "values.pxi"
include "containers.pxi"
include "table.pxi"
include "buffer.pxi"
include "passes.pxi"
