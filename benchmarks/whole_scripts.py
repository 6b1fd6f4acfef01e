"""The scripts in scripts/, which import nothing of ours, timed whole beside the peers.

Each run has a process of its own. A peak is what it took above its imports. Arguments choose
the scripts.
"""

import contextlib
import io
import os
import runpy
import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from statistics import median

import networkx as nx
from measure import alone, heading, resident, row, timed
from workloads import cached, lengths, mesh_edges, public_path, scratch

import nx_succinct as nxs
from nx_succinct.running import run_script

NODES = 300_000
RUNS = 3


def on_rustnx():
    nx.config.backend_priority.algos = ["rustnx"]
    nx.config.warnings_to_ignore.add("cache")


def on_franken():
    """Its own classes, under NetworkX's name."""
    sys.modules["networkx"] = import_module("franken_networkx")


# By name: the module that it needs, and how a script is made to use it.
PEERS = {
    "NetworkX": ("networkx", lambda: None),
    "nx-succinct": ("nx_succinct", lambda: nxs.enable()),
    "rustnx": ("rustnx", on_rustnx),
    "FrankenNetworkX": ("franken_networkx", on_franken),
}


def run(peer, script, arguments):
    """The script's seconds and output, the bytes of the imports, and any steps."""
    module, choose = PEERS[peer]
    import_module(module), import_module("scipy.sparse")
    if Path(script).stem == "osm":
        import_module("osmnx")
    choose()
    sys.argv[1:] = arguments
    imports = resident()
    with contextlib.redirect_stdout(io.StringIO()) as output:
        if peer == "nx-succinct":  # as the command does it
            main = sys.modules["__main__"]
            seconds, _ = timed(run_script, str(script), arguments, False)
            variables, sys.modules["__main__"] = vars(sys.modules["__main__"]), main
        else:
            seconds, variables = timed(runpy.run_path, str(script))
    return seconds, output.getvalue(), imports, variables.get("steps")


def measured(peer, script, arguments):
    _, peak, (seconds, output, imports, steps) = alone(run, peer, script, arguments)
    return seconds, (peak - imports) / 1e6, output, steps


def mesh_files():
    cached(f"lengths{NODES}", lambda: lengths(mesh_edges(NODES), NODES))
    return [str(scratch(f"{name}{NODES}.npy")) for name in ("edges", "lengths")]


def show_steps(runs):
    def ratio(name, without):
        ours, theirs = (
            [run[peer][3][name] for run in runs] for peer in ("nx-succinct", "NetworkX")
        )
        return median(
            (a[0] - without * a[1]) / (b[0] - without * b[1])
            for a, b in zip(ours, theirs, strict=True)
        )

    heading("Its steps", "", "NetworkX, s", "our ratio", "without full collections")
    for name in runs[0]["NetworkX"][3]:
        seconds = median(run["NetworkX"][3][name][0] for run in runs)
        row(name, seconds, ratio(name, False), ratio(name, True))


def main():
    os.environ["PYTHONHASHSEED"] = (
        "0"  # OSMnx's results follow the order of sets of strings
    )
    for name in sys.argv[1:] or ("mesh", "streets", "molecules", "osm"):
        script = Path(__file__).with_name("scripts") / f"{name}.py"
        peers = [peer for peer, (module, _) in PEERS.items() if find_spec(module)]
        arguments = mesh_files() if name == "mesh" else []
        if name == "blocks":
            script, arguments = script.with_stem("routes"), [name]
        if name == "osm":
            if not (path := public_path(name)):
                continue
            # OSMnx needs NetworkX's own classes.
            arguments, peers = (
                [str(path)],
                [peer for peer in peers if peer != "FrankenNetworkX"],
            )
        runs = [
            {peer: measured(peer, script, arguments) for peer in peers}
            for _ in range(RUNS)
        ]
        heading(name, "", "s", "ratio", "peak, MB", "ratio", "same output")
        for peer in peers:
            cells = []
            for j in (0, 1):
                cells.append(median(run[peer][j] for run in runs))
                cells.append(median(run[peer][j] / run["NetworkX"][j] for run in runs))
            same = all(run[peer][2] == run["NetworkX"][2] for run in runs)
            row(peer, *cells, "yes" if same else "no")
        if name == "osm":
            show_steps(runs)


if __name__ == "__main__":
    main()
