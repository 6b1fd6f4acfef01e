"""The Cython of this folder, as one extension module."""

include "collector.pxi"
include "dicts.pxi"
include "overlay.pxi"
include "records.pxi"
include "foreign.pxi"
include "moves.pxi"
include "excerpting.pxi"
