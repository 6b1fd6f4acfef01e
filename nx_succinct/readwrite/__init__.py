"""Files: the format of our own, and those that graphs come in."""
