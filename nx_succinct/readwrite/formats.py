"""Tell a file's format from how it begins, or else from its name."""

import re

from nx_succinct.readwrite.container import MAGIC
from nx_succinct.readwrite.source import Source

__all__ = ["FORMATS", "find_format", "has_usual_name"]

# Each with its other names, which are also those that its files end in.
FORMATS = {
    "edgelist": "csv tsv snap konect edges el",
    "parquet": "pq geoparquet",
    "osm": "pbf",
    "graphml": "",
    "tntp": "",
    "metis": "graph chaco",
    "dimacs": "gr col clq",
    "mtx": "mm matrixmarket matrix_market matrix-market",
    "pajek": "net paj",
    "adjlist": "",
    "obj": "",
    "off": "",
    "ply": "",
    "gml": "",
    "gexf": "",
    "graph6": "g6",
    "sparse6": "s6",
    "nxs": "",
}
ALIASES = {
    alias: name for name, more in FORMATS.items() for alias in [name, *more.split()]
}
TEXT_SUFFIXES = [
    "",
    "txt",
    "text",
    "dat",
    "data",
    "tab",
    "ssv",
    "edge",
    "links",
    "ncol",
    "list",
]

MAGICS = {
    "nxs": re.escape(MAGIC),
    "parquet": rb"PAR1[\0-\x1f]",
    "osm": rb"(?s)\0\0.{4}OSMHeader",
}
XML = r"(?s)(?:<\?.*?\?>\s*+|<!--.*?-->\s*+|<!DOCTYPE[^>\[]*+(?:\[.*?\]\s*)?>\s*+)*+<(?:\w+:)?"
OPENINGS = {
    "mtx": r"(?i)%+MatrixMarket",
    "ply": r"ply\s+(format|comment)",
    "graphml": XML + r"graphml\b",
    "gexf": XML + r"gexf\b",
    "osm": XML + r"osm\b",
    "tntp": r"(?i)(?:~.*+\s*+)*+<(NUMBER OF|FIRST THRU|ORIGINAL HEADER|END OF METADATA)",
    "pajek": r"(?i)(?:[%#].*+\s*+)*+\*(network|vertices|arcs|edges)",
    "gml": r"(?:(?:#|Creator|Version).*+\s*+)*+graph\s*\[",
    "graph6": ">>graph6<<",
    "sparse6": ">>sparse6<<",
}
# These could also be an edge list's first rows, so a file's name comes before them.
LIKELY_OPENINGS = {
    "off": r"(?:#.*+\s*+)*+(ST)?C?N?OFF\s+[0-9#]",
    "dimacs": r"(?:c\b.*+\s*+)*+(p\s+[a-z]+\s+\d+\s+\d+\s|p aux |(a +\d+ +\d+ +\d+\s+){3})",
    "obj": r"(?:(?:#|mtllib |[og] ).*+\s*+)*+(v( +[-+.0-9eE]++){3,7}\s+){3}",
    "sparse6": r":[?-~]++\s*+\Z",
}
LGL_BLOCK = r"# \S++ *+\n(?:[^\s#]++(?: [-+.0-9eE]++)? *+\n)++"
# Formats that are not read: the names that their files end in, and how they begin.
FOREIGN = {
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
    "JSON": ("json geojson jsonl cyjs", r'[{\[]\s*["{\[]'),
    "XML or HTML": (
        "xml html xgmml kml osc",
        XML + r"[A-Za-z][\w.-]*+(\s+[\w:.-]+\s*=|>\s*<)",
    ),
    "a workbook": ("xls xlsx ods", None),
    "a GIS layer": ("shp gpkg dbf", None),
    "arrays or a pickle": (
        "npy npz mat h5 pkl pickle gpickle rds rdata feather arrow",
        None,
    ),
    "an archive": ("zip tar tgz 7z rar zst", None),
}


def find_format(source: Source, given: str | None) -> str:
    if given is not None:
        if (name := ALIASES.get(str(given).lower().lstrip("."))) is None:
            raise ValueError(
                f"format must be one of {', '.join(FORMATS)}, not {given!r}"
            )
        return name
    for name, magic in MAGICS.items():
        if re.match(magic, source.head):
            return name
    if name := _by_opening(source, OPENINGS):
        return name
    named = ALIASES.get(source.suffix[1:])
    if named in (None, "edgelist", "pajek", "dimacs"):
        _refuse_foreign(source)
    if named == "pajek":  # many edge lists are named .net
        source.assume(
            None, "it has no section of Pajek's, so is read as an edge list", "format"
        )
        return "edgelist"
    return named or _by_opening(source, LIKELY_OPENINGS) or "edgelist"


def has_usual_name(source: Source) -> bool:
    """Whether an edge list may be expected to have this name."""
    return source.suffix[1:] in (*ALIASES, *TEXT_SUFFIXES)


def _by_opening(source: Source, openings: dict[str, str]) -> str | None:
    return next(
        (name for name in openings if re.match(openings[name], source.opening)), None
    )


def _refuse_foreign(source: Source) -> None:
    found = [
        name
        for name, (_, start) in FOREIGN.items()
        if start and re.match(start, source.opening)
    ]
    found += [
        name for name, (ends, _) in FOREIGN.items() if source.suffix[1:] in ends.split()
    ]
    if found:
        raise source.error(
            None,
            f"it seems to be {found[0]}, which is not read; convert it, or pass `format` "
            f"as one of {', '.join(FORMATS)}",
        )
