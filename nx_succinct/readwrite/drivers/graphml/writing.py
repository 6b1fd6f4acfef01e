"""GraphML, a line at a time."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.readwrite import data_loss
from nx_succinct.readwrite.data_loss import plain
from nx_succinct.readwrite.drivers.graphml.reading import INTEGER_NODES, MULTIGRAPH
from nx_succinct.readwrite.drivers.graphml.stream import NAMESPACE
from nx_succinct.readwrite.text.cells import INTEGER

__all__ = ["graphml_lines"]

NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def _xml(value: Any) -> str:
    text = str(plain(value))
    if NOT_XML.search(text):
        raise ValueError(f"XML cannot hold {text!r}")
    return text


def graphml_lines(S: SuccinctGraph) -> Iterator[str]:
    """NetworkX's writer would hold the whole document, and refuses tuples and lists."""
    from xml.sax.saxutils import escape, quoteattr  # which imports all of urllib

    yield '<?xml version="1.0" encoding="utf-8"?>\n'
    kinds = {type(plain(node)) for node in S}
    numbered = int in kinds and not any(
        re.fullmatch(INTEGER, node) for node in S if isinstance(node, str)
    )
    data_loss.nodes_as_text(S, {int, str} if numbered else {str})
    yield f"{INTEGER_NODES}\n" * numbered + f"{MULTIGRAPH}\n" * S.is_multigraph()
    yield f'<graphml xmlns="{NAMESPACE}">\n'
    names = {bool: "boolean", int: "long", float: "double"}
    ids: dict[tuple[str, Any, str], int] = {}
    own = {
        k: v for k, v in S.graph.items() if k not in ("node_default", "edge_default")
    }
    scopes = {
        "graph": data_loss.types_of([own]),
        "node": data_loss.types_of(S._node.values()),
        "edge": data_loss.edge_types(S),
    }
    for scope, types in scopes.items():
        data_loss.values_as_text(types)
        for key, kinds in types.items():
            for name in sorted({names.get(kind, "string") for kind in kinds}):
                ids[scope, key, name] = len(ids)
                yield (
                    f'<key id="d{len(ids) - 1}" for="{scope}" '
                    f'attr.name={quoteattr(_xml(key))} attr.type="{name}"/>\n'
                )

    def data(scope: str, record: Mapping[Any, Any]) -> str:
        return "".join(
            f'<data key="d{ids[scope, key, names.get(type(plain(value)), "string")]}">'
            + escape(_xml(value), {"\r": "&#13;"})
            + "</data>"
            for key, value in record.items()
        )

    yield f'<graph edgedefault="{"" if S.is_directed() else "un"}directed">'
    yield data("graph", own) + "\n"
    for node, record in S.nodes(data=True):
        yield f"<node id={quoteattr(_xml(node))}>{data('node', record)}</node>\n"
    edges = S.edges(keys=True, data=True) if S.is_multigraph() else S.edges(data=True)
    for *edge, record in edges:
        marks = zip(("source", "target", "id"), edge, strict=False)
        opening = " ".join(f"{name}={quoteattr(_xml(value))}" for name, value in marks)
        yield f"<edge {opening}>{data('edge', record)}</edge>\n"
    yield "</graph>\n</graphml>\n"
