"""
From a spreadsheet to a saved graph
===================================

Read a spreadsheet's edge list, save the graph, and open it again at once.
"""

import tempfile
from pathlib import Path

import networkx as nx

import nx_succinct as nxs

ROADS = """Roads around Bremen;;
from;to;km
Bremen;Oldenburg;46,5
Oldenburg;"Bad Zwischenahn";17,2
Bremen;Verden;38
"""

with tempfile.TemporaryDirectory() as folder:
    table, saved = Path(folder, "roads.csv"), Path(folder, "roads.nxs")
    table.write_text(ROADS, encoding="utf-16")
    nxs.save(nxs.read(table), saved)  # or: nx-succinct compress roads.csv -o roads.nxs

    S = nxs.load(saved)
    print(list(S.edges(data=True)))
    print(nx.shortest_path(S, "Bremen", "Bad Zwischenahn", weight="km"))
