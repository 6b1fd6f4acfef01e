include "collector.pxd"
include "dicts.pxd"
include "overlay.pxd"
include "records.pxd"
