"""Save and load graphs in the format of our own."""

import os
import pickle
from typing import Any

from nx_succinct.classes.content import Content
from nx_succinct.classes.graph import SuccinctGraph, own_core
from nx_succinct.classes.wrapping import wrap
from nx_succinct.convert.graphs import from_networkx
from nx_succinct.readwrite.atomic import replacing
from nx_succinct.readwrite.container import read_container, write_container
from nx_succinct.readwrite.errors import FormatError, Location
from nx_succinct.readwrite.tree import TreeReader, TreeWriter

__all__ = ["load", "save"]

# A reader must know every section whose name is in capitals, and may skip the others.
SECTIONS = ("GRAPH", "BUFFERS", "PICKLE")


def save(S: SuccinctGraph, path: Location, *, allow_pickle: bool = False) -> None:
    """Write a graph to an ``.nxs`` file, with its names, order, attributes and edits.

    The file is replaced in one step, so a kill or a full disk leaves the old one whole,
    and graphs that are mapped from the old one go on working.

    Parameters
    ----------
    S : SuccinctGraph
        A succinct graph or a view of one. It comes back as one of the standard classes.
    path : str or path-like
    allow_pickle : bool, default False
        Needed, here and in `load`, if a node or an attribute is not plain data: numbers,
        strings, bytes, None, NumPy's scalars and arrays, and tuples, lists, sets and
        dicts of those.

    Examples
    --------
    >>> nxs.save(nxs.from_networkx(nx.petersen_graph()), "petersen.nxs")
    >>> print(nxs.load("petersen.nxs"))
    SuccinctGraph named 'Petersen Graph' with 10 nodes and 15 edges
    """
    if not isinstance(S, SuccinctGraph):
        raise TypeError(
            f"save needs a succinct graph, not {type(S).__name__}: see from_networkx"
        )
    core = own_core(S) or from_networkx(S)._adj.core
    writer = TreeWriter()
    try:
        writer.part(core.content)
        writer.value(dict(S.graph))
    except RecursionError:
        raise ValueError(
            "a node or an attribute is nested too deeply to be saved"
        ) from None
    sections: dict[str, Any] = {"GRAPH": [writer.out], "BUFFERS": writer.buffers}
    if writer.objects:
        if not allow_pickle:
            kind = type(writer.objects[0])
            raise ValueError(
                f"the graph holds a {kind.__module__}.{kind.__qualname__}, which is not "
                "plain data; pass allow_pickle=True to both save and load"
            )
        sections["PICKLE"] = [pickle.dumps(writer.objects, 5)]
    with replacing(path) as file:
        write_container(file, sections)


def load(
    path: Location, *, mmap: bool = True, allow_pickle: bool = False
) -> SuccinctGraph:
    """Open a graph that `save` wrote. Changing the graph does not change the file.

    Parameters
    ----------
    path : str or path-like
    mmap : bool, default True
        Map the file, so that it is paged in as needed and processes share its pages.
        Pass False if another program may truncate or overwrite it meanwhile.
    allow_pickle : bool, default False
        Needed for a file with objects that are not plain data. Unpickling can run any
        code, so allow it only for files that you trust.

    Returns
    -------
    SuccinctGraph

    Raises
    ------
    FormatError
        If the file is cut short, damaged, or of a newer format.
    """
    try:
        with open(os.fspath(path), "rb") as file:
            container = read_container(file, mmap)
        return _graph(container.sections, allow_pickle)
    except FormatError as err:
        raise FormatError(f"{os.fspath(path)}: {err}") from err.__cause__


def _graph(sections: dict[str, memoryview], allow_pickle: bool) -> SuccinctGraph:
    for name in sections:
        if name.isupper() and name not in SECTIONS:
            raise FormatError(f"section {name} needs a newer release of nx-succinct")
    objects = []
    if "PICKLE" in sections:
        if not allow_pickle:
            raise FormatError(
                "the graph holds pickled objects; pass allow_pickle=True if you trust it"
            )
        objects = pickle.loads(sections["PICKLE"])
    try:
        reader = TreeReader(sections["GRAPH"], sections["BUFFERS"], objects)
        content, attributes = reader.value(), reader.value()
        if type(content) is not Content or type(attributes) is not dict:
            raise ValueError("it holds no graph")
    except Exception as err:
        cause = str(err).removeprefix("the compressed graph is damaged: ")
        raise FormatError(f"the file is damaged: {cause}") from err
    return wrap(content, attributes)
