"""Which files make the graph: one, or some of those in a folder or a zip archive."""

import os
import re
from collections.abc import Collection
from contextlib import ExitStack, closing
from dataclasses import replace

from nx_succinct.readwrite.description import Description
from nx_succinct.readwrite.driver import Driver
from nx_succinct.readwrite.errors import FormatError
from nx_succinct.readwrite.files import File, Readable, members, opened
from nx_succinct.readwrite.parsed import Settings
from nx_succinct.readwrite.registry import NAMED, by_content, by_name, find_driver
from nx_succinct.readwrite.source import Source, suffix_of
from nx_succinct.readwrite.unsupported import unsupported

__all__ = ["Dataset"]

Files = dict[str, File]  # by their paths in a folder or an archive

# These are zip archives too.
DOCUMENTS = ("xlsx", "ods", "docx", "npz", "kmz")
PROSE = re.compile(
    r"(?i)(^|/)(read_?me|licen[cs]e|copying|copyright|citation|changelog|meta\.)[^/]*$"
    r"|\.(md|pdf|docx?|rtf|png|jpe?g|mtl|qml|qmd|lyr|py|r|ipynb|csvt)$"
)
EDGES = re.compile("(?i)(?<![a-z])(edge|link|line|arc|branch)(e?s|list)?(?![a-z])")
NODES = "(?:node|vertex|vertices|bus)(?:e?s|list)?"
MOST_LISTED = 12


class Dataset:
    """`source` has the edges. `settings` are for it, with `nodes` if those were `found_nodes`.

    All that is opened stays so as long as the `stack`.
    """

    def __init__(self, stack: ExitStack, given: Readable, settings: Settings) -> None:
        self._stack, self.settings, self.found_nodes = stack, settings, False
        file, self._members = self._opened(given)
        self._passed_over: list[str] = []
        if self._members is not None:
            file = self._chosen(file, self._members)
        self.source = stack.enter_context(closing(Source(file, settings.encoding)))
        if self._passed_over and self.settings.nodes is None:
            others = _listed(self._passed_over)
            self.source.assume(None, f"it is read, and not {others}", "layer")

    def _opened(self, given: Readable) -> tuple[File, Files | None]:
        file = self._stack.enter_context(opened(given))
        if suffix_of(file.name) in DOCUMENTS and os.path.isfile(file.path):
            return file, None
        return file, self._stack.enter_context(members(file))

    def _chosen(self, whole: File, files: Files) -> File:
        layer = self.settings.layer
        if isinstance(layer, str) and (named := _named(files, layer)):
            tables = rivals = named
            self.settings = replace(self.settings, layer=None)
        else:
            tables, rivals = _tables(files, self.settings.format)
        if any(suffix_of(path) == "gdbtable" for path in files) and all(
            suffix_of(path) not in NAMED for path in tables
        ):
            raise Description(whole.name).error(
                None, "it is a File Geodatabase, which is not read; convert it"
            )
        edges = {path: tables[path] for path in tables if EDGES.search(_name(path))}
        # As GMNS has link.csv beside link_tod.csv.
        edges = {p: edges[p] for p in edges if EDGES.fullmatch(_stem(p))} or edges
        file = _only(whole, edges or tables, files)
        if edges and self.settings.nodes is None:
            path = _root(next(iter(edges)))
            *_, word = EDGES.finditer(path)
            before, after = map(re.escape, (path[: word.start()], path[word.end() :]))
            partner = re.compile(f"(?i){before}{NODES}{after}")
            if roots := [*filter(partner.fullmatch, map(_root, files))]:
                self.settings = replace(self.settings, nodes=roots[0])
                self.found_nodes = True
        self._passed_over = [path for path in rivals if path not in (edges or tables)]
        return file

    def nodes(self, driver: Driver) -> tuple[Source, Settings]:
        """The table of nodes, and the settings that hold for it too."""
        own, given, layer = self.settings, self.settings.nodes, None
        is_name = isinstance(given, str)
        if is_name and (named := _named(self._members or {}, given)):
            file = _only(self.source.file._replace(name=given), named, named)
        elif is_name and "layer" in driver.options and not os.path.exists(given):
            file, layer = self.source.file, given
        else:
            file, files = self._opened(given)
            file = file if files is None else _only(file, _tables(files)[0], files)
        source = self._stack.enter_context(
            closing(Source(file, own.encoding, self.source))
        )
        self.source.facts["table of nodes"] = layer or source.name
        return source, replace(own, header=None, source=None, target=None, layer=layer)


def _root(path: str) -> str:
    """Of a part, the folder of its table; of any other file, its own path."""
    return re.sub(r"(^|/)(([^/=]+=[^/]*/)+[^/]*|part[-.][0-9][^/]*)$", "", path)


def _name(path: str) -> str:
    return _root(path).rpartition("/")[2]


def _stem(path: str) -> str:
    return _name(path).partition(".")[0]


def _named(files: Files, name: str) -> Files:
    """Those that have this path, or else this name, with or without its suffix."""
    for key in (str, _root, _name, _stem):
        if found := {path: file for path, file in files.items() if key(path) == name}:
            return found if len(found) == 1 else _tables(found)[0] or found
    return {}


def _tables(files: Files, format: str | None = None) -> tuple[Files, Files]:
    """Those that are likeliest to hold a graph, and all that may as well.

    What is known by its content comes before what is known by its name, and that before
    other text.
    """
    wanted = format and by_name(format)
    tiers: list[Files] = [{}, {}, {}]
    for path, file in files.items():
        if PROSE.search(path) or not file.length:
            continue
        with closing(Source(file)) as source:
            driver, named = by_content(source), NAMED.get(source.suffix)
            if wanted:
                tiers[2 - 2 * (wanted in (driver, named))][path] = file
            elif driver:
                tiers[0][path] = file
            elif not unsupported(source):
                tiers[2 - bool(named)][path] = file
    return next(filter(None, tiers), {}), tiers[0] or tiers[1] | tiers[2]


def _only(whole: File, tables: Files, files: Files) -> File:
    """The one file, or the parts of one table."""
    if not tables:
        raise _refusal(whole, "it has no file of a format that is read", files)
    first = next(iter(tables.values()))
    with closing(Source(first)) as source:
        has_parts = find_driver(source, None).has_parts
    if has_parts and (suffix_of(whole.name) in NAMED or _are_parts(tables)):
        return first._replace(name=whole.name, parts=tuple(tables.items()))
    if len(tables) > 1:
        raise _refusal(whole, "it has several files; pass one as `layer`", tables)
    return first


def _are_parts(files: Files) -> bool:
    """Whether their names differ only in numbers, or in the values of partitions."""
    return (
        len({re.sub("=[^/]*|[0-9a-f-]{32,}|[0-9]+", "", path) for path in files}) == 1
    )


def _listed(paths: Collection[str]) -> str:
    return ", ".join([*paths][:MOST_LISTED]) + ", ..." * (len(paths) > MOST_LISTED)


def _refusal(whole: File, problem: str, files: Files) -> FormatError:
    listed = _listed(files) or "it is empty"
    return Description(whole.name).error(None, f"{problem}: {listed}")
