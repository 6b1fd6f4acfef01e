"""From a GeoDataFrame of lines."""

from collections.abc import Collection, Hashable
from typing import Any

import numpy as np

from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.columns.choose import from_array, from_list
from nx_succinct.compression.options import Options
from nx_succinct.readwrite.building import built
from nx_succinct.readwrite.description import Description
from nx_succinct.readwrite.parsed import Settings
from nx_succinct.readwrite.tables.edges import read_edges
from nx_succinct.readwrite.tables.table import SAMPLED, Column, Declared, Table, spread
from nx_succinct.scratch.workspace import Folder

__all__ = ["from_geodataframe"]


def from_geodataframe(
    lines: Any,
    *,
    directed: bool | None = None,
    oneway: str | None = None,
    tolerance: float | None = None,
    split: bool | None = None,
    crs: Any = None,
    source: str | None = None,
    target: str | None = None,
    multigraph: bool | None = None,
    attributes: bool | Collection[Hashable] = True,
    keep_order: bool = True,
    relabel: bool = False,
    label_attribute: Hashable | None = None,
    optimize: str = "balanced",
    progress: bool = False,
    scratch: Folder = None,
) -> SuccinctGraph:
    """Make a multigraph of a GeoDataFrame's lines, as `read` does of a layer.

    Each line is an edge, with its columns, its ``geometry`` and a ``length``. Lines meet
    where their ends are equal. Nodes are integers with ``x`` and ``y``, and the graph has
    ``crs``. A blank or a NaN leaves the attribute out.

    Parameters
    ----------
    lines : GeoDataFrame or GeoSeries
        Levels of its index that have names count as columns.
    directed, oneway, tolerance, split, crs, source, target, multigraph, attributes
        As in `read`.
    keep_order, relabel, label_attribute, optimize, progress
        As in `from_networkx`.
    scratch : path-like or False, optional
        As in `from_edges`.

    Returns
    -------
    SuccinctMultiGraph or SuccinctMultiDiGraph

    Examples
    --------
    >>> import geopandas
    >>> wkt = ["LINESTRING (0 0, 3 4)", "LINESTRING (3 4, 3 6)"]
    >>> S = nxs.from_geodataframe(geopandas.GeoSeries.from_wkt(wkt, crs=25832))
    >>> list(S.edges(data="length")), S.nodes[1]
    ([(0, 1, 5.0), (1, 2, 2.0)], {'x': 3.0, 'y': 4.0})
    """
    options = Options(keep_order, relabel, label_attribute, optimize, progress)
    settings = Settings(
        directed=directed, oneway=oneway, tolerance=tolerance, split=split, crs=crs,
        source=source, target=target, multigraph=multigraph, attributes=attributes,
    )  # fmt: skip
    table = _Frame(lines)
    return built(
        lambda: (read_edges(table, settings), table.source), settings, options, scratch
    )[0]


class _Frame(Table):
    is_layer = True

    def __init__(self, frame: Any) -> None:
        if not hasattr(getattr(frame, "geometry", None), "crs"):
            raise TypeError(
                f"lines must be a GeoDataFrame with a geometry, not {type(frame).__name__}"
            )
        shapes = frame.geometry
        named = [*frame.items()] if frame.ndim == 2 else []
        named = [(name, series) for name, series in named if name != shapes.name]
        taken = {name for name, _ in named}
        levels = [
            (name, frame.index.get_level_values(k))
            for k, name in enumerate(frame.index.names)
            if name is not None and name not in taken
        ]
        named += [*levels, ("geometry" + "_" * ("geometry" in taken), shapes)]
        super().__init__(Description(type(frame).__name__), [str(n) for n, _ in named])
        self._series = [series.array for _, series in named]
        self.geometry = len(named) - 1
        self.index = tuple(range(self.geometry - len(levels), self.geometry))
        self.declared = Declared(graph_data={"crs": shapes.crs})

    def sample(self, j: int, count: int = SAMPLED) -> list[Any]:
        cells = self._series[j][:count]
        return np.where(cells.isna(), None, np.asarray(cells, object)).tolist()  # type: ignore[call-overload]

    def column(self, j: int) -> Column:
        given = ~np.asarray(self._series[j].isna())
        cells = self._series[j][given]
        array = np.asarray(cells, object if cells.dtype.kind in "mM" else None)
        values = (
            from_list(array.tolist()) if array.dtype == object else from_array(array)
        )
        return spread(values, given)
