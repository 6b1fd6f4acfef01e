"""Write a graph in a format that other programs read."""

import contextlib
import os
from collections.abc import Callable
from functools import partial
from itertools import islice
from pathlib import Path
from typing import IO

from nx_succinct._progress import progress_bar
from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.readwrite import losses, writers
from nx_succinct.readwrite.atomic import replacing
from nx_succinct.readwrite.errors import Location
from nx_succinct.readwrite.isolation import one_state
from nx_succinct.readwrite.parquet import write_parquet
from nx_succinct.readwrite.source import COMPRESSIONS

__all__ = ["WRITERS", "export"]

Report = Callable[[int], object]

SUFFIXES = {
    ".csv": "csv",
    ".tsv": "tsv",
    ".parquet": "parquet",
    ".graph": "metis",
    ".metis": "metis",
    ".mtx": "mtx",
    ".graphml": "graphml",
    **dict.fromkeys([".txt", ".edges", ".edgelist", ".el"], "edgelist"),
}


def _write_text(
    lines: Callable[[SuccinctGraph], writers.Texts],
    S: SuccinctGraph,
    file: IO[bytes],
    report: Report,
) -> None:
    texts, done = lines(S), 0
    while block := list(islice(texts, 10_000)):
        file.write("".join(block).encode())
        report(done := done + len(block))


WRITERS: dict[str, Callable[[SuccinctGraph, IO[bytes], Report], None]] = {
    "edgelist": partial(_write_text, writers.edge_list),
    "csv": partial(_write_text, partial(writers.edge_list, delimiter=",")),
    "tsv": partial(_write_text, partial(writers.edge_list, delimiter="\t")),
    "parquet": write_parquet,
    "metis": partial(_write_text, writers.metis),
    "mtx": partial(_write_text, writers.matrix_market),
    "graphml": partial(_write_text, writers.graphml),
}


def export(
    S: SuccinctGraph, path: Location, format: str | None, progress: bool
) -> None:
    """What the format has no place for is left out, with a warning."""
    suffixes = [suffix.lower() for suffix in Path(path).suffixes] or [""]
    packer = COMPRESSIONS[suffixes.pop()][1] if suffixes[-1] in COMPRESSIONS else None
    format = format or SUFFIXES.get("".join(suffixes[-1:]))
    if format not in WRITERS:
        raise ValueError(
            f"the name {os.fspath(path)!r} tells no format; pass `format` as one of "
            + ", ".join(WRITERS)
        )
    with (
        replacing(path) as raw,
        packer.open(raw, "wb") if packer else contextlib.nullcontext(raw) as file,
        one_state(S),
    ):
        if S._embedded:
            losses.warn("the format has no place for the rotations")
            S = S.to_undirected()
        lines = (
            len(S) if format == "metis" else S.size() + len(S) * (format == "graphml")
        )
        with progress_bar(progress, "writing", lines) as report:
            WRITERS[format](S, file, lambda done: report(min(done, lines)))
