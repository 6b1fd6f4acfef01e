"""Keep only the attributes that were asked for."""

from collections.abc import Hashable
from typing import TypeVar

from nx_succinct.columns.groups import Group
from nx_succinct.compression.arrays import GraphArrays
from nx_succinct.readwrite.description import Description
from nx_succinct.readwrite.parsed import Parsed, Settings

__all__ = ["selected"]

Found = TypeVar("Found", Parsed, GraphArrays)

MOST_LISTED = 30


def selected(found: Found, settings: Settings, file: Description) -> Found:
    if not settings.attributes:
        return found._replace(
            node_data=[], edge_data=[], edge_records=None, graph_data=None
        )
    if not (names := settings.named):
        return found
    records = found.edge_records
    groups: list[Group] = [*found.node_data, *found.edge_data]
    keys: list[Hashable] = [key for own, _, _ in groups for key in own]
    if records:
        keys += [source.key for layout in records.layouts for source in layout]
        layouts = [
            tuple(s for s in layout if s.key in names) for layout in records.layouts
        ]
        records = records._replace(layouts=layouts)
    if missing := [name for name in names if name not in keys]:
        others = [*dict.fromkeys(keys)][:MOST_LISTED]
        there = f"; there are {', '.join(map(repr, others))}" * bool(others)
        listed = " or ".join(map(repr, missing))
        file.assume(None, f"no node or edge has the attribute {listed}{there}")
    return found._replace(
        node_data=_only(found.node_data, names),
        edge_data=_only(found.edge_data, names),
        edge_records=records,
    )


def _only(groups: list[Group], names: tuple[Hashable, ...]) -> list[Group]:
    result = []
    for keys, items, values in groups:
        kept = {key: run for key, run in zip(keys, values, strict=True) if key in names}
        if kept:
            result.append(Group(tuple(kept), items, list(kept.values())))
    return result
