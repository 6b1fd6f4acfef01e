"""Save and load graphs in the format of our own."""

import os
import pickle
from collections.abc import Iterable
from typing import Any, BinaryIO, NamedTuple

from nx_succinct._interrupts import is_interrupt
from nx_succinct._tags import INDEXES, make, reduce_to_arguments, tag_of
from nx_succinct.algorithms.indexes.base import Index
from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.classes.ownership import own_handle
from nx_succinct.classes.wrapping import wrap
from nx_succinct.convert.graphs import from_networkx
from nx_succinct.dynamic.compiled import DynamicGraph, Handle
from nx_succinct.dynamic.watching import (
    fingerprint,
    holders,
    shared_values,
    shares_table,
)
from nx_succinct.readwrite.atomic import replacing
from nx_succinct.readwrite.errors import FormatError, Location
from nx_succinct.readwrite.isolation import one_state
from nx_succinct.readwrite.nxs.container import read_container, write_container
from nx_succinct.readwrite.nxs.serialiser import Deserialiser, Serialiser
from nx_succinct.readwrite.nxs.value_types import LIBRARIES

__all__ = ["Origin", "load", "load_file", "save"]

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
        strings, bytes, None, dates and times, NumPy's scalars and arrays, Shapely's
        geometries, pyproj's CRS, and tuples, lists, sets and dicts of those.

    Raises
    ------
    ValueError
        If a node or an attribute is nested more than 500 deep. Nothing is written then.
    RuntimeError
        If another thread changes the graph meanwhile. Nothing is written then either.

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
    with one_state(S):
        sections = _sections(S, allow_pickle)
    with replacing(path) as file:
        write_container(file, sections)


def _sections(S: SuccinctGraph, allow_pickle: bool) -> dict[str, Any]:
    handle = own_handle(S) or from_networkx(S)._adj.handle
    writer, extras = Serialiser(), {}
    dynamic = handle.dynamic
    held = dynamic.nodes.in_use(), dynamic.edges.in_use()
    writer.part(dynamic)
    writer.value(S.graph if type(S.graph) is dict else dict(S.graph), -1)
    # The dict of a node or an edge may itself be a value somewhere.
    shared = [{i: d for i, d in dicts.items() if writer.has(d)} for dicts in held]
    if any(shared):
        writer.value(shared)
    tree = writer.next_tree()
    if indexes := handle.lasting_indexes():
        writer.part(tuple(_saved(index, S) for index in indexes.values()))
        extras["indexes"] = [writer.next_tree()]
    sections: dict[str, Any] = {"GRAPH": [tree], "BUFFERS": writer.buffers, **extras}
    if writer.objects:
        if not allow_pickle:
            kind = type(writer.objects[0])
            raise ValueError(
                f"the graph holds a {kind.__module__}.{kind.__qualname__}, which is not "
                "plain data; pass allow_pickle=True to both save and load"
            )
        try:
            sections["PICKLE"] = [pickle.dumps(writer.objects, 5)]
        except RecursionError:
            raise ValueError("an object is nested too deeply to be pickled") from None
    return sections


def _saved(index: Index, S: SuccinctGraph) -> tuple[Any, ...]:
    return tag_of(type(index)), [index.argument], index.saved(S)


def load(
    path: Location,
    *,
    mmap: bool = True,
    allow_pickle: bool = False,
    by_path: bool = False,
) -> SuccinctGraph:
    """Open a graph that `save` wrote. Changing the graph does not change the file.

    Parameters
    ----------
    path : str or path-like
    mmap : bool, default True
        Map the file, so that it is paged in as needed and processes share its pages.
        Pass False if another program may truncate or overwrite it meanwhile. On
        Windows, which cannot replace a mapped file, it is always read.
    allow_pickle : bool, default False
        Needed for a file with objects that are not plain data. Unpickling can run any
        code, so allow it only for files that you trust.
    by_path : bool, default False
        While the graph is unedited, pickle it as its path and checksum. Workers then map
        the file, which they must all see at that path, and never copy the graph.

    Returns
    -------
    SuccinctGraph

    Raises
    ------
    FormatError
        If the file is cut short, damaged, or of a newer format.
    """
    with open(os.fspath(path), "rb") as file:
        S, checksum = load_file(file, os.fspath(path), mmap, allow_pickle)
    if by_path:
        Origin(os.path.abspath(path), checksum, allow_pickle).mark(S._adj.handle)
    return S


def load_file(
    file: BinaryIO, name: str, mapped: bool, allow_pickle: bool
) -> tuple[SuccinctGraph, int]:
    """The graph, and the file's checksum."""
    try:
        container = read_container(file, mapped)
        return _graph(container.sections, allow_pickle), container.checksum
    except FormatError as err:
        raise FormatError(f"{name}: {err}") from err.__cause__


class Origin(NamedTuple):
    """The file that a graph was loaded from."""

    path: str
    checksum: int
    allow_pickle: bool
    objects: int | None = None  # their fingerprint when the graph was loaded

    def __reduce__(self) -> tuple[Any, ...]:
        return reduce_to_arguments(self, *self)

    def mark(self, handle: Handle) -> None:
        handle.origin = self._replace(objects=fingerprint(handle.dynamic))

    def has_the_numbers(self, handle: Handle) -> bool:
        """Whether the file has all that a kernel reads: the shape and the weights."""
        return handle.version == 1 and not any(
            records.unstored() or records.writes
            for records in (handle.dynamic.nodes, handle.dynamic.edges)
        )

    def reduce(self, handle: Handle) -> tuple[Any, ...] | None:
        """How to pickle the graph as this file, if that loses nothing.

        Values that others hold go along, since those others may be in the same pickle.
        """
        dynamic = handle.dynamic
        if (
            not self.has_the_numbers(handle)
            or any(map(shares_table, (dynamic.nodes, dynamic.edges)))
            or self.objects is None
            or self.objects != fingerprint(dynamic)
        ):
            return None
        return self.reopen, (shared_values(dynamic),)

    def reopen(self, shared: Iterable[tuple[int, int, Any]] = ()) -> Handle:
        gone = f"{self.path} has changed since the graph was loaded from it"
        try:
            with open(self.path, "rb") as file:
                container = read_container(file, True)
        except (OSError, FormatError) as err:
            if is_interrupt(err):
                raise
            raise FormatError(f"{gone}, or this process cannot see it: {err}") from None
        if container.checksum != self.checksum:
            raise FormatError(f"{gone}; load it again")
        handle = _graph(container.sections, self.allow_pickle)._adj.handle
        self.mark(handle)
        found = list(holders(handle.dynamic))
        for holder, place, value in shared:
            found[holder][place] = value
        return handle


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
        reader = Deserialiser(sections["GRAPH"], sections["BUFFERS"], objects)
        dynamic, attributes = reader.value(), reader.value()
        if type(dynamic) is not DynamicGraph or type(attributes) is not dict:
            raise ValueError("it holds no graph")
        S = wrap(dynamic)
        S.graph = attributes  # that very dict, which may be a value too
        if not reader.at_end():
            both = dynamic.nodes, dynamic.edges
            for records, dicts in zip(both, reader.value(), strict=True):
                for item, record in dicts.items():
                    records.replace(item, record)
        if "indexes" in sections:
            listed = Deserialiser(
                sections["indexes"], sections["BUFFERS"], objects
            ).value()
            for kind, [argument], data in (
                entry for entry in listed if entry[0] in INDEXES
            ):
                index = make(kind, argument)
                S._adj.handle.indexes[index.key] = index
                if data is not None:
                    index.take(S, data)
    except Exception as err:
        if isinstance(err, MemoryError | SystemError) or is_interrupt(err):
            raise  # which is not the file's fault
        if isinstance(err, ImportError) and err.name in LIBRARIES:
            raise
        cause = str(err).removeprefix("the compressed graph is damaged: ")
        raise FormatError(f"the file is damaged: {cause}") from err
    return S
