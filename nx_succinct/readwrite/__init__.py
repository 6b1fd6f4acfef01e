"""Files: the format of our own in `nxs`, and a driver in `drivers` for each other one."""
