include "graph.pxd"
include "base.pxd"
include "sums.pxd"
