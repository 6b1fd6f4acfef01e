"""The Cython of this folder, as one extension module."""

include "extraction.pxi"
include "adoption.pxi"
include "inspection.pxi"
