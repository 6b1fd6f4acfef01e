"""Write a graph in a format that other programs read."""

import contextlib
import os
from pathlib import Path

from nx_succinct._progress import progress_bar
from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.readwrite import data_loss
from nx_succinct.readwrite.atomic import replacing
from nx_succinct.readwrite.errors import Location
from nx_succinct.readwrite.isolation import one_state
from nx_succinct.readwrite.registry import WRITERS
from nx_succinct.readwrite.source import COMPRESSIONS, suffix_of

__all__ = ["export"]


def export(
    S: SuccinctGraph, path: Location, format: str | None = None, progress: bool = False
) -> None:
    """Write a graph in a format that other programs read, and that `read` gives back.

    The file is replaced in one step, as by `save`.

    Parameters
    ----------
    S : SuccinctGraph
    path : str or path-like
        If it ends in ``.gz``, ``.bz2`` or ``.xz``, the file is compressed.
    format : str, optional
        One of those that ``nx-succinct export --help`` lists, such as "gpkg", "csv",
        "parquet" or "graphml". By default the end of the name decides.
    progress : bool, default False

    Raises
    ------
    FileExistsError
        If the file is a GeoPackage with other layers than "edges" and "nodes".

    Warns
    -----
    UserWarning
        For what the format has no place for, and so leaves out or writes as text.

    Examples
    --------
    >>> nxs.export(nxs.from_edges([[1, 2], [2, 3]]), "path.csv")
    >>> list(nxs.read("path.csv").edges)
    [(1, 2), (2, 3)]
    """
    if not isinstance(S, SuccinctGraph):
        raise TypeError(
            f"export needs a succinct graph, not {type(S).__name__}: see from_networkx"
        )
    name = os.fspath(path)
    named = (w.name for w in WRITERS.values() if suffix_of(name) in w.suffixes.split())
    if (writer := WRITERS.get(format or next(named, ""))) is None:
        problem = (
            f"{format!r} is not written"
            if format
            else f"the name {name!r} tells no format"
        )
        raise ValueError(f"{problem}; pass `format` as one of {', '.join(WRITERS)}")
    writer.check_replaceable(name)
    _, packer = COMPRESSIONS.get(Path(name).suffix.lower(), (None, None))
    with (
        replacing(path) as raw,
        packer.open(raw, "wb") if packer else contextlib.nullcontext(raw) as file,
        one_state(S),
    ):
        if S._embedded:
            data_loss.warn("the format has no place for the rotations")
            S = S.to_undirected()
        steps = writer.steps(S)
        with progress_bar(progress, "writing", steps) as report:
            writer.write(S, file, lambda done: report(min(done, steps)))
