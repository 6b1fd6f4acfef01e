"""OpenStreetMap: PBF, XML, OPL, and Overpass's JSON."""

from nx_succinct.readwrite.driver import JSON, XML, Driver
from nx_succinct.readwrite.drivers.osm.opl import PBF
from nx_succinct.readwrite.drivers.osm.streets import read_osm

# Of an element in JSON, whose keys may have been sorted. Cytoscape has "elements" too.
KEYS = "type|id|bounds|center|changeset|geometry|lat|lon|members|nodes|tags"
FIELD = r"(?:[vdctiuT]\S*+ )"
OPL = rf"(?:#.*+\s*+)*+(?:n-?\d++ {FIELD}*+x[-.\d]*+ y|w-?\d++ {FIELD}++N(?:n|$))"
DRIVERS = [
    Driver(
        "osm", "OpenStreetMap", "osm pbf osh opl", read_osm,
        "OSMnx's graph of the streets, or of other ways. It needs `[osmium]`",
        magic=PBF,
        opening=rf'{XML}osm\b|{JSON}"elements"\s*:\s*\[\s*(\]|\{{\s*"({KEYS})")',
        likely_opening=OPL, options="network_type tags",
    )
]  # fmt: skip
