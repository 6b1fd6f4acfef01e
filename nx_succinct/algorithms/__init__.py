"""Native algorithms, in folders named as in ``networkx.algorithms``."""
