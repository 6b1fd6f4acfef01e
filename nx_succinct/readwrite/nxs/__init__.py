"""The format of our own, which docs/format.md specifies."""

from nx_succinct.readwrite.nxs.saving import Origin

__all__ = ["Origin"]  # the first release's pickles look for it here
