"""The Cython of this folder, as one extension module."""

include "collector.pxi"
include "writes.pxi"
include "dicts.pxi"
include "overlay.pxi"
include "records.pxi"
include "write_back.pxi"
include "excerpting.pxi"
