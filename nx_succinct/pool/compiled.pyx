"""The Cython of this folder, as one extension module."""

include "table.pxi"
include "frames.pxi"
include "replacement.pxi"
