"""Read a graph file of any format."""

import os
from collections.abc import Callable, Hashable, Sequence
from contextlib import closing
from typing import Any

import networkx as nx
import numpy as np

from nx_succinct._memory import release
from nx_succinct._progress import progress_bar, staged_bar
from nx_succinct.classes.arrays import graph_arrays
from nx_succinct.classes.graph import CLASSES, SuccinctGraph
from nx_succinct.columns.choose import from_list
from nx_succinct.compression.arrays import embedding_arrays
from nx_succinct.compression.options import Options
from nx_succinct.convert.assembly import assemble
from nx_succinct.convert.embeddings import MeshError, face_rotations
from nx_succinct.readwrite import through_networkx
from nx_succinct.readwrite.adjlist import read_adjacency_list
from nx_succinct.readwrite.description import Description
from nx_succinct.readwrite.dimacs import read_dimacs
from nx_succinct.readwrite.edgelist import read_edge_list
from nx_succinct.readwrite.errors import Location
from nx_succinct.readwrite.formats import find_format
from nx_succinct.readwrite.graphml import read_graphml_file
from nx_succinct.readwrite.matrix_market import read_matrix_market
from nx_succinct.readwrite.meshes import read_obj, read_off
from nx_succinct.readwrite.metis import read_metis
from nx_succinct.readwrite.nxs import load
from nx_succinct.readwrite.osm import read_osm
from nx_succinct.readwrite.pajek import read_pajek
from nx_succinct.readwrite.parquet import read_parquet
from nx_succinct.readwrite.parsed import Parsed, Settings
from nx_succinct.readwrite.ply import read_ply
from nx_succinct.readwrite.source import Source
from nx_succinct.readwrite.tntp import read_tntp
from nx_succinct.scratch.workspace import Folder, with_scratch

__all__ = ["read", "read_described"]

READERS: dict[str, Callable[[Source, Settings], Parsed | nx.Graph]] = {
    "edgelist": read_edge_list,
    "parquet": read_parquet,
    "osm": read_osm,
    "graphml": read_graphml_file,
    "tntp": read_tntp,
    "metis": read_metis,
    "dimacs": read_dimacs,
    "mtx": read_matrix_market,
    "pajek": read_pajek,
    "adjlist": read_adjacency_list,
    "obj": read_obj,
    "off": read_off,
    "ply": read_ply,
    "gml": through_networkx.read_gml,
    "gexf": through_networkx.read_gexf,
    "graph6": through_networkx.read_graph6,
    "sparse6": through_networkx.read_sparse6,
    "nxs": lambda source, _: load(source.name),
}


def read(
    path: Location,
    format: str | None = None,
    *,
    directed: bool | None = None,
    multigraph: bool | None = None,
    embedding: bool = False,
    attributes: bool = True,
    first_node: int = 0,
    encoding: str | None = None,
    delimiter: str | None = None,
    header: bool | Sequence[str] | None = None,
    comments: str | None = None,
    decimal: str | None = None,
    nodetype: type | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    network_type: str | None = None,
    keep_order: bool = True,
    relabel: bool = False,
    label_attribute: Hashable | None = None,
    optimize: str = "balanced",
    progress: bool = False,
    scratch: Folder = None,
) -> SuccinctGraph:
    """Read a graph file straight into compressed form.

    Parameters
    ----------
    path : str or path-like
        It may be compressed with gzip, bzip2 or xz.
    format : str, optional
        "edgelist", "parquet", "osm", "graphml", "tntp", "metis", "dimacs", "mtx", "pajek",
        "adjlist", "obj", "off", "ply" or "nxs"; or, through NetworkX, "gml", "gexf",
        "graph6" or "sparse6". By default the file's first lines and its name decide.
    directed : bool, optional
        By default, what the file says, and else False.
    multigraph : bool, optional
        If True, repeated edges are parallel. If False they are merged, as `add_edge`
        merges them. By default, what the file says, and else merged with a warning.
    embedding : bool, default False
        Read a mesh as `from_faces` does, and not as a plain graph.
    attributes : bool, default True
        If False, weights, coordinates and other attributes are left out.
    first_node : int, default 0
        METIS, Matrix Market and meshes know a node only by its position. The nodes are
        numbered from this.
    encoding : str, optional
        By default UTF-8, UTF-16 or UTF-32; or else Windows-1252, with a warning.
    delimiter : str, optional
        What separates an edge list's fields; " " is any white space.
    header : bool or list of str, optional
        Whether an edge list's first row names its columns, or the names to use.
    comments : str, optional
        The characters that begin a comment line in an edge list. By default "#%".
    decimal : {".", ","}, optional
        The decimal mark in an edge list.
    nodetype : {int, str}, optional
        By default an edge list's nodes are integers if that changes none of them, and
        those of other formats are as NetworkX reads them.
    source, target : str or int, optional
        The names or indices of the two columns that hold a table's nodes.
    network_type : {"drive", "drive_service", "walk", "bike", "all_public", "all"}, optional
        The ways to take from OpenStreetMap, as OSMnx selects them. By default, all that
        have a `highway` tag.
    keep_order, relabel, label_attribute, optimize, progress
        As in `from_networkx`.
    scratch : path-like or False, optional
        As in `from_edges`.

    Returns
    -------
    SuccinctGraph

    Raises
    ------
    FormatError
        For a malformed or ambiguous file. The message gives the line and the cause.

    Warns
    -----
    UserWarning
        Once, with all that had to be assumed and the arguments that settle it.

    Examples
    --------
    >>> with open("roads.csv", "w") as file:
    ...     print("from;to;km", "Bremen;Bad Zwischenahn;61,5", sep="\\n", file=file)
    >>> list(nxs.read("roads.csv").edges(data=True))
    [('Bremen', 'Bad Zwischenahn', {'km': 61.5})]
    """
    options = Options(keep_order, relabel, label_attribute, optimize, progress)
    settings = Settings(
        format, directed, multigraph, embedding, attributes, first_node, encoding,
        delimiter, header, comments, decimal, nodetype, source, target, network_type,
    )  # fmt: skip
    return read_described(path, settings, options, scratch)[0]


def read_described(
    path: Location, settings: Settings, options: Options, scratch: Folder = None
) -> tuple[SuccinctGraph, Description]:
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"read needs the path of a file, not {type(path).__name__}")
    S, description = with_scratch(scratch, _read, path, settings, options)
    release(S.size())
    description.warn()
    return S, description


def _read(
    path: Location, settings: Settings, options: Options
) -> tuple[SuccinctGraph, Description]:
    size = os.path.getsize(path)
    with (
        progress_bar(options.progress, "reading", size, "B", "parsing") as report,
        closing(Source(path, settings.encoding, report)) as file,
    ):
        found = [_parse(file, settings)]
    said = isinstance(found[0], nx.Graph) or found[0].directed is not None
    with staged_bar(options.progress, "compressing"):
        S = _graph(
            file, found.pop(), settings, options
        )  # which can so let the edges go
    reason = (
        "as asked"
        if settings.directed is not None
        else "as the file says"
        if said
        else "by default"
    )
    file.description.facts["direction"] = (
        f"{'' if S.is_directed() else 'un'}directed, {reason}"
    )
    return S, file.description


def _parse(file: Source, settings: Settings) -> Parsed | nx.Graph:
    format = file.description.facts["format"] = find_format(file, settings.format)
    if settings.embedding and (
        format not in ("obj", "off", "ply") or settings.directed or settings.multigraph
    ):
        raise ValueError(
            "`embedding` is for OBJ, OFF and PLY meshes, and goes with neither "
            "`directed` nor `multigraph`"
        )
    if settings.network_type is not None and format != "osm":
        raise ValueError(f"`network_type` is for OpenStreetMap, and this is {format}")
    found = READERS[format](file, settings)
    if not file.opening:
        file.assume(None, "the file is empty")
    if isinstance(found, Parsed) and not settings.attributes:
        found = found._replace(
            node_data=[], edge_data=[], edge_records=None, graph_data=None
        )
    return _with_nodetype(file, found, settings.nodetype)


def _with_nodetype(file: Source, found: Any, nodetype: type | None) -> Any:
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
    file: Source, found: Parsed | nx.Graph, settings: Settings, options: Options
) -> SuccinctGraph:
    if isinstance(found, nx.Graph):
        return _converted(found, settings, options)
    if settings.embedding:
        return _embedding(file, found, options)
    own = bool(found.directed), bool(found.multigraph)
    directed, multigraph = kind = _kind(own, settings)
    if found.multigraph is not None and kind != own:
        return _converted(found.graph(Options()), settings, options)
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


def _embedding(file: Source, mesh: Parsed, options: Options) -> SuccinctGraph:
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


def _converted(G: nx.Graph, settings: Settings, options: Options) -> SuccinctGraph:
    """A graph of a definite class becomes one of another as NetworkX converts it."""
    own = G.is_directed(), G.is_multigraph()
    kind = _kind(own, settings)
    arrays = graph_arrays(G if kind == own else CLASSES[kind](G))
    if not settings.attributes:
        arrays = arrays._replace(node_data=[], edge_data=[])
    return assemble(arrays, options, G.graph if settings.attributes else ())
