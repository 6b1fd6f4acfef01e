"""From what a reader has found to the graph that was asked for."""

from collections.abc import Callable
from typing import Any

import networkx as nx
import numpy as np

from nx_succinct._memory import release
from nx_succinct._progress import staged_bar
from nx_succinct.classes.arrays import graph_arrays
from nx_succinct.classes.graph import CLASSES, SuccinctGraph
from nx_succinct.columns.choose import from_list
from nx_succinct.compression.arrays import GraphArrays, embedding_arrays
from nx_succinct.compression.options import Options
from nx_succinct.convert.assembly import assemble
from nx_succinct.convert.embeddings import MeshError, face_rotations
from nx_succinct.readwrite.description import Description
from nx_succinct.readwrite.parsed import Parsed, Settings
from nx_succinct.readwrite.selection import selected
from nx_succinct.scratch.workspace import Folder, with_scratch

__all__ = ["built"]

Reader = Callable[[], tuple[Parsed | nx.Graph, Description]]


def built(
    reader: Reader, settings: Settings, options: Options, scratch: Folder
) -> tuple[SuccinctGraph, Description]:
    """Read, compress, and warn of what was assumed."""
    S, file = with_scratch(scratch, _built, reader, settings, options)
    release(S.size())
    file.warn()
    return S, file


def _built(
    reader: Reader, settings: Settings, options: Options
) -> tuple[SuccinctGraph, Description]:
    found: list[Any] = [*reader()]  # so that `_graph` can let the edges go
    file = found.pop()
    said = isinstance(found[0], nx.Graph) or found[0].directed is not None
    with staged_bar(options.progress, "compressing"):
        S = _graph(file, found.pop(), settings, options)
    reason = "as the file says" if said else "by default"
    if settings.directed is not None or settings.oneway is not None:
        reason = "as asked"
    file.facts["direction"] = f"{'' if S.is_directed() else 'un'}directed, {reason}"
    return S, file


def _with_nodetype(file: Description, found: Any, nodetype: type | None) -> Any:
    """For the formats whose nodes have a type of their own."""
    plain = isinstance(found, nx.Graph)
    if nodetype is None or (not plain and found.nodes.kind in (nodetype, tuple)):
        return found
    old = list(found) if plain else found.nodes.tolist()
    try:
        new = [nodetype(str(node)) for node in old]
    except ValueError as err:
        raise file.error(None, f"a node is not an integer: {err}") from None
    if len(set(new)) < len(new):
        raise file.error(None, f"two nodes would be the same as {nodetype.__name__}")
    if plain:
        return (
            found
            if new == old
            else nx.relabel_nodes(found, dict(zip(old, new, strict=True)))
        )
    return found._replace(nodes=from_list(new))


def _graph(
    file: Description, found: Parsed | nx.Graph, settings: Settings, options: Options
) -> SuccinctGraph:
    found = _with_nodetype(file, found, settings.nodetype)
    if isinstance(found, nx.Graph):
        arrays = selected(_converted(found, settings), settings, file)
        return assemble(arrays, options, found.graph if settings.attributes else ())
    found = selected(found, settings, file)
    if settings.embedding:
        return _embedding(file, found, options)
    if found.directed is None:
        found = found._replace(directed=settings.directed)
    own = bool(found.directed), bool(found.multigraph)
    directed, multigraph = kind = _kind(own, settings)
    if found.multigraph is not None and kind != own:
        G = found.graph(Options())
        return assemble(_converted(G, settings), options, G.graph)
    rows = len(found.ends[0]) + directed * np.count_nonzero(found.returning())
    arrays = found.arrays(directed, multigraph)
    del found
    S = assemble(arrays, options, arrays.graph_data)
    if settings.multigraph is None and S.size() < rows:
        file.assume(
            None,
            f"{rows - S.size():,} of {rows:,} edges repeat an earlier one "
            "and were merged with it",
            *["directed", "multigraph"][directed or settings.directed is not None :],
        )
    return S


def _kind(own: tuple[bool, bool], settings: Settings) -> tuple[bool, bool]:
    return (
        own[0] if settings.directed is None else bool(settings.directed),
        own[1] if settings.multigraph is None else bool(settings.multigraph),
    )


def _embedding(file: Description, mesh: Parsed, options: Options) -> SuccinctGraph:
    assert mesh.faces is not None
    try:
        rotations = face_rotations(mesh.nodes, *mesh.faces)
    except MeshError as err:
        raise MeshError(
            f"{file.name}: {err}; it can be read without `embedding`"
        ) from None
    if lines := len(mesh.ends[0]) - len(rotations.targets) // 2:
        raise file.error(
            None, f"{lines:,} edges are in no face, so `embedding` cannot place them"
        )
    return assemble(embedding_arrays(mesh.nodes, rotations, mesh.node_data), options)


def _converted(G: nx.Graph, settings: Settings) -> GraphArrays:
    """A graph of a definite class becomes one of another as NetworkX converts it."""
    own = G.is_directed(), G.is_multigraph()
    kind = _kind(own, settings)
    return graph_arrays(G if kind == own else CLASSES[kind](G))
