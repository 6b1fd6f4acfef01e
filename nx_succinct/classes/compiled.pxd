include "mapping.pxd"
include "adjacency.pxd"
include "compaction.pxd"
include "mutators.pxd"
