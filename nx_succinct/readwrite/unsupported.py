"""Formats that are not read, and are refused by name."""

import re

from nx_succinct.readwrite.driver import XML
from nx_succinct.readwrite.source import Source

__all__ = ["unsupported"]

LGL_BLOCK = r"# \S++ *+\n(?:[^\s#]++(?: [-+.0-9eE]++)? *+\n)++"
# The names that their files end in, and how they begin.
UNSUPPORTED = {
    "GDF": ("gdf", r"(?i)(node|edge)def>"),
    "UCINET's DL": (
        "dl",
        r"(?i)dl[\s,]+(n[rcm]?\s*=|n\s+[0-9]+\s+(format|data|labels)|format\s*=)",
    ),
    # Among numbered nodes, a word after "#" is a comment.
    "LGL": ("lgl", rf"(?!# \D\S*+\s++\d++ \d++\s){LGL_BLOCK}# \S++ *+\n"),
    "Graphviz's DOT": (
        "dot gv",
        r'(?i)(?:(?://|#).*+\s*+)*+(strict\s+)?(di)?graph\b\s*+("[^"]*"|\w*)\s*\{',
    ),
    "LEDA": ("gw leda lgr", r"(?:#.*+\s*+)*+LEDA\.GRAPH"),
    "Netdraw's VNA": ("vna", r"(?i)\*(node|tie) (data|properties)"),
    "Tulip": ("tlp", r"\(tlp\b"),
    "SteinLib's STP": ("stp", r"(?i)33D32945|SECTION (Graph|Comment)\s"),
    "TSPLIB": ("tsp atsp hcp", r"NAME\s*:.*+\s*+(COMMENT|TYPE)\s*:"),
    "Cytoscape's SIF": ("sif", None),
    "Trivial Graph Format": ("tgf", r"(?:\d++(?: \D.*+)?\n)++#\n\d++ \d"),
    "NetworkX's multiline adjacency list": (
        "multiline_adjlist",
        r"(?:#.*+\s*+)*+\S++ \d++\n\S++ \{",
    ),
    "STL": ("stl", r"solid\b.*+\s*+facet"),
    "VTK": ("vtk", "# vtk DataFile"),
    "Gmsh": ("msh", r"\$MeshFormat"),
    "JSON of another kind than node-link data or GeoJSON": (
        "json jsonl cyjs topojson",
        r'[{\[]\s*["{\[]',
    ),
    "XML or HTML": (
        "xml html xgmml kml osc",
        XML + r"[A-Za-z][\w.-]*+(\s+[\w:.-]+\s*=|>\s*<)",
    ),
    "a workbook": ("xls xlsx ods", None),
    "a part of a Shapefile other than its .shp": ("dbf shx prj cpg qix sbn sbx", None),
    "MapInfo": ("mif", r"(?i)!table\s"),
    "a GIS layer of another kind": ("gdbtable kmz mdb dxf dwg sqlite", None),
    "Arrow's Feather": ("feather arrow", None),
    "arrays or a pickle": (
        "npy npz mat h5 pkl pickle gpickle rds rdata",
        None,
    ),
    "an archive that is no zip, or is within one": ("zip tar tgz 7z rar zst", None),
}


def unsupported(source: Source) -> str | None:
    """The format that a file seems to have, if it is one of these."""
    found = [
        name
        for name, (_, start) in UNSUPPORTED.items()
        if start and re.match(start, source.opening)
    ]
    found += [
        name for name, (ends, _) in UNSUPPORTED.items() if source.suffix in ends.split()
    ]
    return found[0] if found else None
