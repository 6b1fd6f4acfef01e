include "graph.pxd"
include "base.pxd"
