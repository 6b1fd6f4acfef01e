include "values.pxd"
include "table.pxd"
include "buffer.pxd"
