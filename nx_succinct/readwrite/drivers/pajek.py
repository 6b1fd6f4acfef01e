"""Pajek's networks. Nodes and attributes are named as NetworkX's reader names them."""

import re
from array import array
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from nx_succinct.readwrite.driver import Driver
from nx_succinct.readwrite.parsed import Parsed, Settings
from nx_succinct.readwrite.source import Source
from nx_succinct.readwrite.text.dialect import NUMBER
from nx_succinct.readwrite.text.node_names import NodeNumbers
from nx_succinct.readwrite.text.numbers import check_nodes, check_promise, header_counts
from nx_succinct.records.compiled import Collector

__all__ = ["DRIVERS"]

WORD = re.compile(r'"((?:[^"\\]|\\.)*+)"|(\S++)')
LINKS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")


def read_pajek(source: Source, settings: Settings) -> Parsed:
    network = _Network(source, settings)
    for line, text in _lines(source):
        words = [
            re.sub(r'\\(["\\])', r"\1", quoted) if quoted else bare
            for quoted, bare in WORD.findall(text)
        ]
        if text[0] != "*":
            network.row(line, words)
        elif not network.section(line, words, text):
            break
    return network.parsed()


def _lines(source: Source) -> Iterator[tuple[int, str]]:
    for lines in source.content("%#"):
        for line, text in zip(*lines, strict=True):
            yield line, source.repair(text, line)


class _Network:
    def __init__(self, source: Source, settings: Settings) -> None:
        self.source, self.settings = source, settings
        self.numbers = NodeNumbers(source, settings)
        self.kind: str | None = None  # of the section
        self.kinds: list[str] = []
        self.graph_data: dict[str, Any] = {}
        self.counts = [0]  # of all vertices, and of those of the first mode
        self.header: int | None = None
        self.vertices: dict[str, list[str]] = {}  # the words of each id's line
        self.positions: dict[str, int] = {}  # by id
        self.node_data, self.edge_data = Collector(), Collector()
        self.sources, self.targets, self.symmetric = array("I"), array("I"), bytearray()
        self.rows = 0  # in the section

    def section(self, line: int, words: list[str], text: str) -> bool:
        """Begin one, unless the network has ended."""
        self.end_section(line)
        self.kind, self.rows = words[0].lower(), 0
        if self.kind in LINKS:
            self.kinds.append(self.kind)
        elif self.header is not None or self.kinds:
            self.kind = None
            self.source.assume(
                line,
                f"only the first network is read, and not {words[0][:40]} or what follows",
            )
        elif self.kind == "*vertices":
            self.header = line
            self.counts = header_counts(
                self.source, line, words[1:], 1, 2, "the number of vertices"
            )
            check_nodes(self.source, line, self.counts[0], self.source.file.size)
        elif self.kind != "*network":
            raise self.source.error(
                line, f"it seems to be a Pajek file of {words[0][:40]}, and no network"
            )
        elif words[1:]:
            self.graph_data["name"] = text.split(None, 1)[1]
        return self.kind is not None

    def end_section(self, line: int | None) -> None:
        if self.kind == "*matrix":
            check_promise(
                self.source, line, "rows of a matrix", self.counts[-1], self.rows
            )
        if self.kind != "*vertices":
            return
        vertices = self.vertices
        if len(vertices) < self.counts[0]:  # a vertex needs no line
            vertices = {
                str(j): [str(j)] for j in range(1, self.counts[0] + 1)
            } | vertices
        check_promise(
            self.source, self.header, "vertices", self.counts[0], len(vertices)
        )
        labelled = len({words[:2][-1] for words in vertices.values()}) == len(vertices)
        if not labelled:
            self.source.assume(
                self.header, "labels repeat, so the nodes are named by number"
            )
        for name, words in vertices.items():
            self.positions[name] = self.numbers.of(
                words[:2][-1] if labelled else name, self.header
            )
            record: dict[str, Any] = (
                {"id": name} if labelled else {"id": name, "label": words[:2][-1]}
            )
            with suppress(ValueError):
                record.update(
                    zip("xy", [*map(float, words[2:4])], strict=True),
                    **({"shape": words[4]} if words[4:] else {}),
                )
            self.node_data.add(
                record | dict(zip(words[5::2], words[6::2], strict=False))
            )
        self.vertices = {}

    def row(self, line: int, words: list[str]) -> None:
        self.rows += 1
        if self.kind == "*vertices":
            self.vertices[words[0]] = words
        elif self.kind in ("*arcs", "*edges"):
            relation = (
                {"relation": words.pop(0)[:-1]}
                if re.fullmatch("[0-9]+:", words[0])
                else {}
            )
            if len(words) < 2:
                raise self.source.error(
                    line, "an edge needs two nodes; this row lacks one"
                )
            # The weight may be left out before pairs of a key and its value.
            weighted = len(words) % 2 or NUMBER.fullmatch("".join(words[2:3]))
            record = {"weight": self.weight(line, words[2])} if weighted else {}
            rest = words[2 + len(record) :]
            self.link(
                self.node(line, words[0]),
                self.node(line, words[1]),
                record | relation | dict(zip(rest[::2], rest[1::2], strict=False)),
            )
        elif self.kind in ("*arcslist", "*edgeslist"):
            u = self.node(line, words[0])
            for word in words[1:]:
                self.link(u, self.node(line, word), {})
        elif self.kind == "*matrix":
            first = self.counts[1] if self.counts[1:] else 0
            check_promise(
                self.source, line, "columns", self.counts[0] - first, len(words)
            )
            if self.rows > self.counts[-1]:
                raise self.source.error(
                    line, "the matrix has more rows than there are vertices"
                )
            for v, word in enumerate(words, first):
                if weight := self.weight(line, word):
                    self.link(
                        self.rows - 1,
                        v,
                        {
                            "weight": int(weight)
                            if word.isdecimal() and weight < 2**53
                            else weight
                        },
                    )
        else:
            raise self.source.error(
                line,
                "expected a section such as *Vertices; is it an edge list? Then pass `format`",
            )

    def weight(self, line: int, word: str) -> float:
        try:
            return float(word)
        except ValueError:
            raise self.source.error(
                line, f"the weight {word[:40]!r} is not a number"
            ) from None

    def node(self, line: int, word: str) -> int:
        if word in self.positions:
            return self.positions[word]
        count = len(self.numbers)
        position = self.numbers.of(word, line)
        if position == count and self.header is not None:
            self.source.assume(
                line,
                "an edge has a node that is not among the vertices, so that is added",
            )
        return position

    def link(self, u: int, v: int, record: dict[str, Any]) -> None:
        self.sources.append(u)
        self.targets.append(v)
        self.symmetric.append(self.kind in ("*edges", "*edgeslist"))
        self.edge_data.add(record)

    def parsed(self) -> Parsed:
        self.end_section(None)
        symmetric = np.frombuffer(self.symmetric, bool)
        undirected = (
            symmetric.all()
            if len(symmetric)
            else any("edges" in kind for kind in self.kinds)
        )
        if not undirected and symmetric.any() and self.settings.directed is None:
            self.source.assume(
                None, "it has arcs and edges, so the edges go both ways", "directed"
            )
        return Parsed(
            self.numbers.nodes(),
            (np.asarray(self.sources, np.uint32), np.asarray(self.targets, np.uint32)),
            not undirected,
            self.node_data.groups(),
            self.edge_data.groups(),
            symmetric,
            multigraph=self.kinds != ["*matrix"],
            graph_data=self.graph_data,
        )


DRIVERS = [
    Driver(
        "pajek", "Pajek", "net paj", read_pajek,
        "Nodes are labels, or else numbers as text. Directed if it has arcs. Attributes as "
        "NetworkX names them",
        opening=r"(?i)(?:[%#].*+\s*+)*+\*(network|vertices|arcs|edges)",
    )
]  # fmt: skip
