include "weights.pxd"
include "masks.pxd"
