"""The static graph: a topology with its node names, order and rotation. Knows no edits."""
