"""Edge lists: SNAP, KONECT, CSV, TSV, and what NetworkX, pandas, R and Gephi write."""

from contextlib import nullcontext
from functools import partial

from nx_succinct.readwrite.driver import Driver, Writer, text_writer
from nx_succinct.readwrite.drivers.edgelist.exported import edge_list, exported_table
from nx_succinct.readwrite.drivers.edgelist.guessed import SUFFIXES, EdgeList
from nx_succinct.readwrite.parsed import Parsed, Settings
from nx_succinct.readwrite.source import Source
from nx_succinct.readwrite.tables.edges import OPTIONS, read_edges


def read_edge_list(source: Source, settings: Settings) -> Parsed:
    if table := exported_table(source, settings):
        return read_edges(table, settings)
    return EdgeList(source, settings).parsed()


WRITERS = (
    Writer("edgelist", "txt edges edgelist el", text_writer(edge_list)),
    Writer("csv", "csv", text_writer(partial(edge_list, delimiter=","))),
    Writer("tsv", "tsv", text_writer(partial(edge_list, delimiter="\t"))),
)
DRIVERS = [
    Driver(
        "edgelist", "Edge list", SUFFIXES, read_edge_list,
        "A table of edges or of lines. Any other text is taken for one too",
        options=OPTIONS, writers=WRITERS,
        table=lambda source, settings: nullcontext(EdgeList(source, settings, True).table),
    )
]  # fmt: skip
