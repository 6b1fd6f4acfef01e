include "graph.pxd"
include "base.pxd"
include "sums.pxd"
include "answers.pxd"
