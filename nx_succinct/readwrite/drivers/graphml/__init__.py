"""GraphML."""

from nx_succinct.readwrite.driver import XML, Driver, Writer, text_writer
from nx_succinct.readwrite.drivers.graphml.reading import read_graphml_file
from nx_succinct.readwrite.drivers.graphml.writing import graphml_lines

WRITER = Writer(
    "graphml", "graphml", text_writer(graphml_lines), lambda S: len(S) + S.size()
)
DRIVERS = [
    Driver(
        "graphml", "GraphML", "graphml", read_graphml_file,
        "NetworkX's graph, whose nodes are text",
        opening=XML + r"graphml\b", writers=(WRITER,),
    )
]  # fmt: skip
