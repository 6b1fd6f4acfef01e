"""The formats that NetworkX reads for us, after mending what it would refuse."""

import io
import re
from contextlib import AbstractContextManager
from xml.etree import ElementTree

import networkx as nx

from nx_succinct._networkx import in_place
from nx_succinct.readwrite.driver import XML, Driver
from nx_succinct.readwrite.parsed import Settings
from nx_succinct.readwrite.source import Source
from nx_succinct.readwrite.text.numbers import check_nodes

__all__ = ["DRIVERS", "refusing"]

GEXF = "http://www.gexf.net/1.2draft"
# Gephi has more types than NetworkX knows.
GEXF_TYPES = {
    **{name: name for name in ("integer", "long", "float", "double", "boolean")},
    **dict.fromkeys(["byte", "short", "int", "biginteger"], "long"),
    "bigdecimal": "double",
}


def refusing(source: Source, format: str) -> AbstractContextManager[None]:
    return source.refusing(f"NetworkX cannot read it as {format}")


def read_gml(source: Source, settings: Settings) -> nx.Graph:
    texts = [
        source.repair(text, number).rstrip("\r\n")
        for lines in source.blocks()
        for number, text in zip(*lines, strict=True)
        if text.strip()
    ]
    text, label = "\n".join(texts), "label"
    del texts
    with refusing(source, "gml"):
        while True:
            try:
                return in_place("parse_gml")(text.split("\n"), label)
            except nx.NetworkXError as err:
                if label == "label" and re.match(
                    "node (#.* has no 'label'|label .* is duplicated)",
                    str(err),
                    re.DOTALL,
                ):
                    label = "id"
                    if not str(err).startswith("node #0"):
                        source.assume(
                            None,
                            "labels are missing or repeat, so the nodes are named by id",
                        )
                elif (
                    re.fullmatch("edge #.* is duplicated", str(err), re.DOTALL)
                    and "[ multigraph 1 " not in text
                ):
                    text, found = re.subn(
                        r"(?m)^([^\"#\n]*?\bgraph\s*+)\[",
                        r"\1[ multigraph 1 ",
                        text,
                        count=1,
                    )
                    if not found:
                        raise
                else:
                    raise


def read_gexf(source: Source, settings: Settings) -> nx.Graph:
    with refusing(source, "gexf"):
        parser = ElementTree.XMLParser()
        for chunk in source.xml_chunks():
            parser.feed(chunk)
        root = parser.close()
        space = "http://www.gexf.net/1.1draft" if "/1.1" in root.tag else GEXF
        for element in root.iter():
            own, _, name = element.tag.rpartition("}")
            element.tag = f"{{{space}{'/viz' * own.endswith('/viz')}}}{name}"
        for graph in root.iterfind("{*}graph"):
            _mend_values(graph)
            _mend_times(graph)
            _mend_directions(source, graph, settings)
        document = io.BytesIO(ElementTree.tostring(root))
        del parser, root
        return in_place("read_gexf")(document, settings.nodetype)


def _mend_values(graph: ElementTree.Element) -> None:
    for attribute in graph.iterfind(".//{*}attribute"):
        attribute.set(
            "type", GEXF_TYPES.get(attribute.get("type", "").lower(), "string")
        )
    for attributes in graph.findall("{*}attributes"):
        if attributes.get("class") not in ("node", "edge"):
            graph.remove(attributes)
    for value in graph.iterfind(".//{*}attvalue"):
        value.attrib.setdefault(
            "for", value.get("id", "")
        )  # its name in the first version


def _mend_times(graph: ElementTree.Element) -> None:
    """NetworkX wants a known format of time, and both ends of each interval."""
    dynamic = any(
        group.get("mode") == "dynamic" for group in graph.iterfind("{*}attributes")
    )
    spans = [*graph.iterfind(".//{*}spell"), *graph.iterfind(".//{*}slice")]
    spans += graph.iterfind(".//{*}attvalue") if dynamic else ()
    given = graph.get("timeformat", "double").lower()
    dated = given in ("date", "datetime", "string")
    graph.set("timeformat", "string" if dated else given)
    for span in spans:
        for end, limit in (("start", "-inf"), ("end", "inf")):
            time = span.get(end) or span.get(f"{end}open") or span.get("timestamp")
            span.set(end, time or ("" if dated else limit))
            if not (time or dated):
                graph.set("timeformat", "double")


def _mend_directions(
    source: Source, graph: ElementTree.Element, settings: Settings
) -> None:
    """Each edge may have a direction of its own."""
    edges, usual = (
        graph.findall("{*}edges/{*}edge"),
        graph.get("defaultedgetype", "undirected"),
    )
    kinds = [edge.get("type", usual).lower() for edge in edges]
    directed = "directed" in kinds or (
        usual == "directed" and "undirected" not in kinds
    )
    if directed and "undirected" in kinds and settings.directed is None:
        source.assume(
            None, "only some edges are directed, so the others go both ways", "directed"
        )
    graph.set("defaultedgetype", "directed" if directed else "undirected")
    for edge, kind in zip(edges, kinds, strict=True):
        both = (
            directed and kind != "directed" and edge.get("source") != edge.get("target")
        )
        edge.set("type", "mutual" if both else graph.attrib["defaultedgetype"])


def _only_line(source: Source) -> tuple[int, bytes]:
    lines = (pair for block in source.content("") for pair in zip(*block, strict=True))
    line, text = next(lines, (1, ""))
    if (count := bool(text) + sum(1 for _ in lines)) != 1:
        raise source.error(None, f"it holds {count} graphs, not one")
    return line, text.encode("ascii", "replace")


def read_graph6(source: Source, settings: Settings) -> nx.Graph:
    with refusing(source, "graph6"):
        return in_place("from_graph6_bytes")(_only_line(source)[1])


def read_sparse6(source: Source, settings: Settings) -> nx.Graph:
    line, text = _only_line(source)
    # The number of nodes has six bits in each of one, three or six characters.
    if size := re.match(rb"(?:>>sparse6<<)?:(?:[?-}]|~([?-}]..)|~~(.{6}))", text):
        digits = size[1] or size[2] or b""
        check_nodes(
            source,
            line,
            sum((c - 63) << 6 * j for j, c in enumerate(digits[::-1])),
            len(text),
        )
    with refusing(source, "sparse6"):
        if size is None:
            raise ValueError("it does not begin with ':' and a number of nodes")
        return in_place("from_sparse6_bytes")(text)


SUMMARY = "Read by NetworkX, which takes its usual memory"
DRIVERS = [
    Driver(
        "gml", "GML", "gml", read_gml, SUMMARY,
        opening=r"(?:(?:#|Creator|Version).*+\s*+)*+graph\s*\[",
    ),
    Driver("gexf", "GEXF", "gexf", read_gexf, SUMMARY, opening=XML + r"gexf\b"),
    Driver("graph6", "graph6", "g6", read_graph6, SUMMARY, opening=">>graph6<<"),
    Driver(
        "sparse6", "sparse6", "s6", read_sparse6, SUMMARY,
        opening=">>sparse6<<", likely_opening=r":[?-~]++\s*+\Z",
    ),
]  # fmt: skip
