"""The command ``nx-succinct``."""

import io
import json
import os
import re
import sys
import warnings
from argparse import (
    REMAINDER,
    ArgumentParser,
    ArgumentTypeError,
    BooleanOptionalAction,
    Namespace,
)
from ast import literal_eval
from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import fields
from itertools import chain
from pathlib import Path
from typing import Any, NoReturn

import networkx as nx

import nx_succinct as nxs
from nx_succinct._settings import as_bytes
from nx_succinct.compression.options import Options
from nx_succinct.readwrite.drivers.osm.highways import NETWORKS
from nx_succinct.readwrite.errors import is_broken_pipe
from nx_succinct.readwrite.export import export
from nx_succinct.readwrite.nxs.verify import verify
from nx_succinct.readwrite.parsed import Settings
from nx_succinct.readwrite.read import read_described
from nx_succinct.readwrite.registry import DRIVERS, WRITERS
from nx_succinct.running import run_script

__all__ = ["main"]

READ_OPTIONS: dict[str, dict[str, Any]] = {
    "format": {"help": f"one of {', '.join(DRIVERS)}; by default told from the file"},
    "directed": {
        "action": BooleanOptionalAction,
        "help": "by default as the file says",
    },
    "multigraph": {
        "action": BooleanOptionalAction,
        "help": "keep repeated edges apart",
    },
    "embedding": {"action": "store_true", "help": "keep a mesh's rotations"},
    "attributes": {
        "action": BooleanOptionalAction,
        "help": "keep weights and the like",
    },
    "first_node": {
        "type": int,
        "help": "of METIS, Matrix Market and meshes (default 0)",
    },
    "encoding": {"help": "of the text, such as cp1251"},
    "delimiter": {"help": "between an edge list's fields"},
    "header": {
        "action": BooleanOptionalAction,
        "help": "the first row names the columns",
    },
    "comments": {"help": "the characters that begin a comment line"},
    "decimal": {"choices": [".", ","], "metavar": "MARK", "help": "'.' or ','"},
    "nodetype": {"choices": ["int", "str"], "help": "of the nodes"},
    "source": {"help": "the first nodes' column, by name or from 0"},
    "target": {"help": "the second nodes' column"},
    "nodes": {"metavar": "TABLE", "help": "a table of the nodes and their attributes"},
    "node_id": {"metavar": "COLUMN", "help": "the column of that table with the nodes"},
    "oneway": {
        "metavar": "COLUMN",
        "help": "the column that says which edges go one way",
    },
    "layer": {"help": "the layer to read, or the file in a folder or an archive"},
    "tolerance": {
        "type": float,
        "help": "join ends of lines so far apart; for degrees, in metres",
    },
    "split": {
        "action": BooleanOptionalAction,
        "help": "cut lines at the inner vertices that they share",
    },
    "crs": {"help": "of the coordinates, such as EPSG:25832"},
    "tags": {
        "action": "append",
        "metavar": "KEY[=VALUE,...]",
        "help": "take OpenStreetMap's ways with this tag, and not highways; may be repeated",
    },
    "network_type": {
        "choices": list(NETWORKS),
        "help": "the ways to take from OpenStreetMap",
    },
    "keep_order": {"action": BooleanOptionalAction, "help": "of nodes and neighbours"},
    "relabel": {"action": "store_true", "help": "number the nodes as the store does"},
    "label_attribute": {"help": "with --relabel, the attribute for the old names"},
    "optimize": {"choices": ["balanced", "space"]},
}


class Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: error: {message} (see --help)\n")


def _parser() -> Parser:
    parser = Parser(prog="nx-succinct", description="Graphs in a few bits per edge.")
    parser.add_argument("--version", action="version", version=nxs.__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(run: Callable[[Namespace], None], writes: bool = False) -> Parser:
        sub = commands.add_parser(
            run.__name__[1:], help=run.__doc__, description=run.__doc__
        )
        sub.set_defaults(run=run)
        if run is _compress:
            sub.add_argument(
                "file",
                metavar="IN",
                help="a file, a folder, a zip, or - for standard input",
            )
        else:
            sub.add_argument("file", metavar="FILE")
        sub.add_argument(
            "--allow-pickle",
            action="store_true",
            help="trust the file, or save any objects",
        )
        if writes:
            sub.add_argument("-o", "--output", metavar="OUT", required=True)
            sub.add_argument("--force", action="store_true", help="overwrite OUT")
        return sub

    compress = command(_compress, writes=True)
    for name, details in READ_OPTIONS.items():
        compress.add_argument("--" + name.replace("_", "-"), **details)
    compress.add_argument(
        "--only-attributes",
        action="extend",
        type=lambda text: [name.strip() for name in text.split(",")],
        metavar="NAME,...",
        help="keep only these attributes of the nodes and edges",
    )
    compress.add_argument(
        "--scratch", metavar="FOLDER", help="for a large graph's scratch files"
    )
    command(_info).add_argument("--json", action="store_true")
    command(_export, writes=True).add_argument(
        "--format", choices=list(WRITERS), help="by default told from OUT"
    )
    index = command(_index)
    index.add_argument(
        "--weight",
        action="append",
        required=True,
        help="the edge attribute that is the length; repeat it for several",
    )
    command(_neighbors).add_argument("node", metavar="NODE")
    path = command(_path)
    path.add_argument("source", metavar="U")
    path.add_argument("target", metavar="V")
    path.add_argument("--cutoff", metavar="T", type=_number, help="the greatest length")
    path.add_argument("--weight", help="the edge attribute that is the length")
    command(_verify)
    run = commands.add_parser(
        "run", help="run a script, with NetworkX's graphs succinct"
    )
    run.set_defaults(run=None)
    run.add_argument(
        "--report", action="store_true", help="print each graph's space at exit"
    )
    run.add_argument(
        "--pool",
        type=_size,
        metavar="SIZE",
        help="the memory for recently used attribute dicts and rows, such as 200M, or 0",
    )
    run.add_argument(
        "--auto-index",
        type=_size,
        metavar="SIZE",
        help="the most memory for an index of routes that a graph builds by itself, or 0",
    )
    run.add_argument("script", metavar="SCRIPT")
    run.add_argument("arguments", metavar="ARG", nargs=REMAINDER)
    return parser


def _size(text: str) -> int:
    try:
        return as_bytes(text)
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a size such as 200M") from None


def _number(text: str) -> float:
    return int(text) if text.isdecimal() else float(text)


def _load(args: Namespace) -> nxs.SuccinctGraph:
    return nxs.load(args.file, allow_pickle=args.allow_pickle)


def _check_output(args: Namespace) -> None:
    if os.path.lexists(args.output) and not args.force:
        raise ValueError(f"{args.output} exists; pass --force to overwrite it")
    if not Path(args.output).resolve().parent.is_dir():
        raise ValueError(f"the folder of {args.output} does not exist")


def _node(S: nx.Graph, text: str) -> Hashable:
    """The node that is written so: text, or else a number or a tuple."""
    if text in S:
        return text
    with suppress(SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        if (node := literal_eval(text)) in S:
            return node
    raise ValueError(f"the node {text} is not in the graph")


def _counts(S: nx.Graph) -> str:
    report = nxs.space(S)
    return f"{report.nodes:,} nodes, {report.edges:,} edges"


def _print_nodes(nodes: Iterable[Hashable]) -> None:
    for text in map(str, nodes):
        print(text if text.isprintable() else repr(text))


def _compress(args: Namespace) -> None:
    """compress a graph file into an .nxs file"""
    _check_output(args)
    if args.only_attributes and args.attributes is False:
        raise ValueError("--only-attributes does not go with --no-attributes")
    args.attributes = args.only_attributes or args.attributes
    args.nodetype = {"int": int, "str": str}.get(args.nodetype)
    args.delimiter = "\t" if args.delimiter in ("tab", r"\t") else args.delimiter
    given = {k: v for k, v in vars(args).items() if k in READ_OPTIONS and v is not None}
    own = {
        field.name: given.pop(field.name)
        for field in fields(Options)
        if field.name in given
    }
    file = sys.stdin.buffer if args.file == "-" else args.file
    options = Options(progress=sys.stderr.isatty(), **own)
    S, description = read_described(file, Settings(**given), options, args.scratch)
    print(description)
    nxs.save(S, args.output, allow_pickle=args.allow_pickle)
    size = os.path.getsize(args.output)
    print(f"{args.output}: {_counts(S)}, {size:,} bytes")


def _info(args: Namespace) -> None:
    """print where a graph's bytes go"""
    S = _load(args)
    report, routes = nxs.space(S), S._adj.handle.indexes.get("Routes")
    if not args.json:
        print(f"{type(S).__name__}: {report}")
        for weight in routes.argument if routes else ():
            print(f"It has an index of routes by {weight!r}")
        return
    facts = {
        "class": type(S).__name__,
        "directed": S.is_directed(),
        "multigraph": S.is_multigraph(),
        **{f.name: getattr(report, f.name) for f in fields(report) if f.name[0] != "_"},
        "node_attributes": {str(key): n for key, n in report.node_attributes.items()},
        "edge_attributes": {str(key): n for key, n in report.edge_attributes.items()},
        "total": report.total,
        "bits_per_edge": report.bits_per_edge if report.edges else None,
    }
    print(json.dumps(facts, indent=2))


def _export(args: Namespace) -> None:
    """write a graph in a format that other programs read"""
    _check_output(args)
    export(_load(args), args.output, args.format, sys.stderr.isatty())


def _prepare_weight(S: nx.Graph, weight: str) -> bool:
    """Make numbers of weights that are text, as in OSMnx's GraphML. Say whether they were."""
    records = (data for *_, data in S.edges(data=True) if weight in data)
    if (first := next(records, None)) is None:
        raise ValueError(f"no edge has the attribute {weight}")
    if not isinstance(first[weight], str):
        return False
    for data in chain([first], records):
        try:
            data[weight] = _number(str(data[weight]))
        except ValueError:
            raise ValueError(
                f"the {weight} {data[weight]!r:.40} is not a number"
            ) from None
    return True


def _index(args: Namespace) -> None:
    """add an index of routes to an .nxs file"""
    S = _load(args)
    for weight in args.weight:
        if _prepare_weight(S, weight):
            print(f"{args.file}: {weight} was text, and is saved as numbers")
        nxs.index_routes(S, weight, progress=sys.stderr.isatty())
    nxs.save(S, args.file, allow_pickle=args.allow_pickle)
    print(f"{args.file}: {_counts(S)}, {nxs.space(S).indexes:,} bytes of indexes")


def _neighbors(args: Namespace) -> None:
    """list a node's neighbours, or its successors"""
    S = _load(args)
    _print_nodes(S.neighbors(_node(S, args.node)))


def _path(args: Namespace) -> None:
    """list the nodes of a shortest path"""
    S = _load(args)
    ends = _node(S, args.source), _node(S, args.target)
    if args.weight:
        _prepare_weight(S, args.weight)
    _print_nodes(nxs.shortest_path(S, *ends, args.weight, cutoff=args.cutoff))


def _verify(args: Namespace) -> None:
    """check a file's checksums and decode all of it"""
    S = _load(args)
    try:
        verify(S)
    except Exception as err:
        raise ValueError(f"{args.file}: {err}") from err
    print(f"{args.file}: ok, {_counts(S)}")


def _tell(kind: str, message: object) -> None:
    """Print one line, with Python's keywords as the command's flags."""
    if isinstance(message, OSError) and message.strerror:
        message = f"{message.filename or 'output'}: {message.strerror}"
    text = str(message).replace("allow_pickle=True", "--allow-pickle")
    text = re.sub(
        r"`(\w+)`",
        lambda m: f"--{m[1].replace('_', '-')}" if m[1] in READ_OPTIONS else m[0],
        text,
    )
    print(f"nx-succinct: {kind}: {' '.join(text.splitlines())}", file=sys.stderr)


def main(argv: Sequence[str] | None = None) -> int:
    args = _parser().parse_args(argv)
    if args.run is None:  # the script's own output and errors are not ours to shorten
        if not os.path.isfile(args.script):
            _tell("error", f"{args.script}: No such file")
            return 2
        if args.pool is not None:
            nx.config.backends.succinct.pool_bytes = args.pool
        if args.auto_index is not None:
            nx.config.backends.succinct.auto_index_bytes = args.auto_index
        return run_script(args.script, args.arguments, args.report)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name may not fit the locale
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = lambda message, *_, **__: _tell("warning", message)
            args.run(args)
        sys.stdout.flush()
    except KeyboardInterrupt:
        _tell("error", "interrupted")
        return 130
    except Exception as err:
        if is_broken_pipe(err):  # the reader has seen enough, as `head` does
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 141
        _tell("error", err if str(err) else type(err).__name__)
        return 1
    return 0
