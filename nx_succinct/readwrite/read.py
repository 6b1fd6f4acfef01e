"""Read a graph file of any format."""

import operator
import os
import re
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import networkx as nx
import numpy as np

from nx_succinct._progress import progress_bar
from nx_succinct.classes.arrays import graph_arrays
from nx_succinct.classes.graph import CLASSES, SuccinctGraph
from nx_succinct.columns.groups import moved
from nx_succinct.compression.arrays import edge_arrays, embedding_arrays
from nx_succinct.compression.limits import check_size
from nx_succinct.compression.options import Options
from nx_succinct.convert.assembly import assemble, merge_repeats
from nx_succinct.convert.embeddings import MeshError, face_rotations
from nx_succinct.readwrite.container import MAGIC
from nx_succinct.readwrite.dimacs import read_dimacs
from nx_succinct.readwrite.edgelist import read_edge_list
from nx_succinct.readwrite.errors import FormatError, Location
from nx_succinct.readwrite.matrix_market import read_matrix_market
from nx_succinct.readwrite.meshes import read_obj, read_off
from nx_succinct.readwrite.metis import read_metis
from nx_succinct.readwrite.nxs import load
from nx_succinct.readwrite.parsed import Parsed, Settings
from nx_succinct.readwrite.ply import read_ply
from nx_succinct.readwrite.source import Source

__all__ = ["FORMATS", "read"]

READERS: dict[str, Callable[[Source, Settings], Parsed]] = {
    "edgelist": read_edge_list,
    "metis": read_metis,
    "dimacs": read_dimacs,
    "mtx": read_matrix_market,
    "obj": read_obj,
    "off": read_off,
    "ply": read_ply,
}
THROUGH_NETWORKX = ("graphml", "gml", "gexf", "pajek", "adjlist", "graph6", "sparse6")
FORMATS = (*READERS, *THROUGH_NETWORKX, "nxs")
ALIASES = {
    alias: name
    for name, aliases in {
        "edgelist": "csv tsv snap konect edges el",
        "metis": "graph chaco",
        "dimacs": "gr col clq",
        "mtx": "mm matrixmarket matrix_market matrix-market",
        "pajek": "net",
        "graph6": "g6",
        "sparse6": "s6",
    }.items()
    for alias in aliases.split()
} | {name: name for name in FORMATS}
# How a file of each format begins, for those whose name says nothing.
OPENINGS = {
    "ply": r"ply\s+(format|comment)",
    "off": r"(ST)?C?N?OFF\s+[0-9#]",
    "graphml": r"(?s)<.*<graphml|<graphml",
    "gexf": r"(?s)<.*<gexf|<gexf",
    "gml": r"(Creator.*\s+)?graph\s*\[",
    "dimacs": r"(c\b.*\s+)*+p\s+[a-z]+\s+[0-9]+\s+[0-9]+\s",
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
    keep_order: bool = True,
    relabel: bool = False,
    label_attribute: Hashable | None = None,
    optimize: str = "balanced",
    progress: bool = False,
) -> SuccinctGraph:
    """Read a graph file straight into compressed form.

    Parameters
    ----------
    path : str or path-like
        It may be compressed with gzip, bzip2 or xz.
    format : str, optional
        "edgelist", "metis", "dimacs", "mtx", "obj", "off", "ply" or "nxs"; or, through
        NetworkX, "graphml", "gml", "gexf", "pajek", "adjlist", "graph6" or "sparse6".
        By default the file's name and first lines decide.
    directed : bool, optional
        By default, what the file says, and else False.
    multigraph : bool, optional
        If True, repeated edges are parallel. If False they are merged, as `add_edge`
        merges them. By default they are merged with a warning.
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
        By default an edge list's nodes are integers if that changes none of them.
    source, target : str or int, optional
        The names or indices of the two columns that hold an edge list's nodes.
    keep_order, relabel, label_attribute, optimize, progress
        As in `from_networkx`.

    Returns
    -------
    SuccinctGraph

    Raises
    ------
    FormatError
        For a malformed or ambiguous file. The message gives the line and the cause.

    Examples
    --------
    >>> with open("roads.csv", "w") as file:
    ...     print("from;to;km", "Bremen;Bad Zwischenahn;61,5", sep="\\n", file=file)
    >>> list(nxs.read("roads.csv").edges(data=True))
    [('Bremen', 'Bad Zwischenahn', {'km': 61.5})]
    """
    options = Options(keep_order, relabel, label_attribute, optimize, progress)
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"read needs the path of a file, not {type(path).__name__}")
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {decimal!r}")
    if nodetype not in (None, int, str):
        raise ValueError(f"nodetype must be int or str, not {nodetype!r}")
    if not isinstance(header, bool | None) and (
        isinstance(header, str | int) or len(header) < 2
    ):
        raise ValueError(
            f"header must be True, False or the columns' names, not {header!r}"
        )
    settings = Settings(
        operator.index(first_node),
        delimiter,
        header,
        comments,
        decimal,
        nodetype,
        source,
        target,
    )
    with progress_bar(progress, "reading", os.path.getsize(path), True) as report:
        file = Source(path, encoding, report)
        format = _format(file, format)
        if embedding and (
            format not in ("obj", "off", "ply") or directed or multigraph
        ):
            raise ValueError(
                "`embedding` is for OBJ, OFF and PLY meshes, and goes with neither "
                "`directed` nor `multigraph`"
            )
        if format in READERS:
            parsed = READERS[format](file, settings)
        else:
            G = load(path) if format == "nxs" else _through_networkx(file, format)
            return _converted(G, directed, multigraph, attributes, options)
    if not file.opening:
        file.warn(None, "the file is empty")
    if not attributes:
        parsed = parsed._replace(node_data=[], edge_data=[])
    if embedding:
        return _embedding(file, parsed, options)
    if directed and parsed.symmetric:
        parsed = _both_ways(parsed)
    directed = parsed.directed if directed is None else directed
    nodes, ends, edge_data = parsed.nodes, parsed.ends, parsed.edge_data
    rows = len(ends[0])
    check_size(len(nodes.array), rows)
    if not multigraph:
        edge_data = merge_repeats(edge_data, ends, directed)
    arrays = edge_arrays(
        nodes, ends, directed, bool(multigraph), parsed.node_data, edge_data
    )
    del parsed, ends
    S = assemble(arrays, options)
    if multigraph is None and S.size() < rows:
        file.warn(
            None,
            f"{rows - S.size():,} of {rows:,} edges repeat an earlier one and were merged "
            f"with it; pass {'' if directed else '`directed` or '}`multigraph` to choose",
        )
    return S


def _format(file: Source, given: str | None) -> str:
    if given is not None:
        if str(given).lower().lstrip(".") not in ALIASES:
            raise ValueError(
                f"format must be one of {', '.join(FORMATS)}, not {given!r}"
            )
        return ALIASES[given.lower().lstrip(".")]
    if file.head.startswith(MAGIC):
        return "nxs"
    if re.match("(?i)%+MatrixMarket", file.opening):
        return "mtx"
    if file.suffix[1:] in ALIASES:
        return ALIASES[file.suffix[1:]]
    for name, opening in OPENINGS.items():
        if re.match(opening, file.opening):
            return name
    if re.match(r'<[?!a-z]+\s|[{\[]\s*["{\[]', file.opening):
        raise file.error(None, f"the format is none of {', '.join(FORMATS)}")
    return "edgelist"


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


def _through_networkx(file: Source, format: str) -> nx.Graph:
    options = {}
    with file.binary() as binary:
        try:
            content: Any = binary
            if format in ("gml", "pajek", "adjlist"):
                content = [
                    file.repair(text, number).rstrip("\r\n")
                    for lines in file.blocks()
                    for number, text in zip(*lines, strict=True)
                    if text.strip()
                ]
                if format == "gml" and not any("label" in text for text in content):
                    options["label"] = "id"
            verb = "read" if content is binary else "parse"
            G = getattr(nx, f"{verb}_{format}")(content, **options)
        except (FormatError, MemoryError):
            raise
        except Exception as err:
            raise file.error(
                None, f"NetworkX cannot read it as {format}: {err}"
            ) from err
    if not isinstance(G, nx.Graph):
        raise file.error(None, f"it holds {len(G)} graphs, not one")
    return G


def _converted(
    G: nx.Graph,
    directed: bool | None,
    multigraph: bool | None,
    attributes: bool,
    options: Options,
) -> SuccinctGraph:
    own = G.is_directed(), G.is_multigraph()
    kind = (
        own[0] if directed is None else bool(directed),
        own[1] if multigraph is None else bool(multigraph),
    )
    arrays = graph_arrays(G if kind == own else CLASSES[kind](G))
    if not attributes:
        arrays = arrays._replace(node_data=[], edge_data=[])
    return assemble(arrays, options, G.graph if attributes else ())


def _both_ways(parsed: Parsed) -> Parsed:
    (u, v), count = parsed.ends, len(parsed.ends[0])
    back = u != v
    index = np.where(back, count + back.cumsum() - 1, -1)
    return parsed._replace(
        ends=(np.concatenate([u, v[back]]), np.concatenate([v, u[back]])),
        edge_data=parsed.edge_data + moved(parsed.edge_data, index),
    )
