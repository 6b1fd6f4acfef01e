include "frames.pxd"
