"""Read a graph file of any format."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from contextlib import ExitStack
from typing import Any

import networkx as nx

from nx_succinct._progress import progress_bar
from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.compression.options import Options
from nx_succinct.readwrite.building import built
from nx_succinct.readwrite.dataset import Dataset
from nx_succinct.readwrite.description import Description
from nx_succinct.readwrite.driver import Driver
from nx_succinct.readwrite.files import Readable
from nx_succinct.readwrite.parsed import Parsed, Settings
from nx_succinct.readwrite.registry import DRIVERS, find_driver
from nx_succinct.readwrite.source import Source
from nx_succinct.readwrite.tables.nodes import with_nodes
from nx_succinct.scratch.workspace import Folder

__all__ = ["read", "read_described"]


def read(
    path: Readable,
    format: str | None = None,
    *,
    directed: bool | None = None,
    multigraph: bool | None = None,
    embedding: bool = False,
    attributes: bool | Collection[Hashable] = True,
    first_node: int = 0,
    encoding: str | None = None,
    delimiter: str | None = None,
    header: bool | Sequence[str] | None = None,
    comments: str | None = None,
    decimal: str | None = None,
    nodetype: type | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    nodes: Readable | None = None,
    node_id: str | int | None = None,
    oneway: str | None = None,
    layer: str | int | None = None,
    tolerance: float | None = None,
    split: bool | None = None,
    crs: Any = None,
    network_type: str | None = None,
    tags: str | Sequence[str] | Mapping[str, Any] | None = None,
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
    path : str, path-like or open file
        A file, which may be compressed with gzip, bzip2 or xz; or a folder or a zip
        archive that has one. It is always on this machine.
    format : str, optional
        One of those that ``nx-succinct compress --help`` lists, such as "csv", "gpkg" or
        "osm". By default the file's first lines and its name decide.
    directed : bool, optional
        By default, what the file says, and else False. If True, a line goes the way that
        it is drawn.
    multigraph : bool, optional
        If True, repeated edges are parallel. If False they are merged, as `add_edge`
        merges them. By default, what the file says, and else merged with a warning.
    embedding : bool, default False
        Read a mesh as `from_faces` does, and not as a plain graph.
    attributes : bool or list of names, default True
        If False, weights, coordinates and other attributes are left out. With names, the nodes
        and edges keep only those. For OpenStreetMap, a name may be that of any tag.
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
    nodes : str, path-like or open file, optional
        A table of the nodes and their attributes; or its name in the same archive, or its
        layer in the same file.
    node_id : str or int, optional
        The column of that table that has the nodes.
    oneway : str, optional
        The column that says which edges go one way. The others become two arcs.
    layer : str or int, optional
        The layer to read, or the file in a folder or an archive. By default the only one
        that fits.
    tolerance : float, optional
        Join ends of lines that are at most so far apart, whatever their Z. It is in metres
        for longitudes and latitudes, and else in the unit of the coordinates.
    split : bool, optional
        If True, lines are cut at the inner vertices that they share.
    crs : str or pyproj.CRS, optional
        That of the coordinates, in place of what the file says. Nothing is transformed.
    network_type : {"drive", "drive_service", "walk", "bike", "all_public", "all"}, optional
        The ways to take from OpenStreetMap, as OSMnx selects them. By default, all that
        have a `highway` tag.
    tags : str, list of str or dict, optional
        Take the ways that have any of these tags instead: as ``"railway"``,
        ``"railway=rail,tram"`` or ``{"railway": ["rail", "tram"], "power": True}``.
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
        tags, nodes, node_id, layer, oneway, tolerance, split, crs,
    )  # fmt: skip
    return read_described(path, settings, options, scratch)[0]


def read_described(
    path: Readable, settings: Settings, options: Options, scratch: Folder = None
) -> tuple[SuccinctGraph, Description]:
    return built(lambda: _parse(path, settings, options), settings, options, scratch)


def _parse(
    path: Readable, settings: Settings, options: Options
) -> tuple[Parsed | nx.Graph, Description]:
    with ExitStack() as stack:
        dataset = Dataset(stack, path, settings)
        source, settings = dataset.source, dataset.settings
        driver = find_driver(source, settings.format)
        source.facts["format"] = driver.name
        _check_options(driver, settings)
        size = source.file.length
        with progress_bar(options.progress, "reading", size, "B", "parsing") as report:
            source.report = report
            found = driver.read(source, settings)
        if not source.opening:
            source.assume(None, "the file is empty")
        has_room = isinstance(found, Parsed) and not found.node_data
        if settings.nodes is not None and (has_room or not dataset.found_nodes):
            if not has_room:
                raise source.error(
                    None,
                    "`nodes` is for a table of edges, and its nodes have attributes of "
                    "their own; if columns name them, pass `source` and `target`",
                )
            found = _with_nodes(found, *dataset.nodes(driver))
    return found, source


def _with_nodes(found: Parsed, source: Source, settings: Settings) -> Parsed:
    driver = find_driver(source, None)
    if driver.table is None:
        raise source.error(None, f"`nodes` needs a table, and this is {driver.title}")
    with driver.table(source, settings) as table:
        return with_nodes(found, table, settings)


def _check_options(driver: Driver, settings: Settings) -> None:
    for name, given in vars(settings).items():
        if given is None or given is False or name in driver.options.split():
            continue
        if takers := [d.title for d in DRIVERS.values() if name in d.options.split()]:
            raise ValueError(
                f"`{name}` is for {', '.join(takers)}, and this is {driver.name}"
            )
    if settings.embedding and (settings.directed or settings.multigraph):
        raise ValueError("`embedding` goes with neither `directed` nor `multigraph`")
    if settings.node_id is not None and settings.nodes is None:
        raise ValueError("`node_id` is for a table of `nodes`, and there is none")
