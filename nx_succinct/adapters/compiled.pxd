include "weights.pxd"
include "masks.pxd"
include "edge_masks.pxd"
