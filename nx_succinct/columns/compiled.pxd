include "values.pxd"
include "table.pxd"
