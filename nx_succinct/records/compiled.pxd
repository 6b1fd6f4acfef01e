include "collector.pxd"
include "dicts.pxd"
include "records.pxd"
