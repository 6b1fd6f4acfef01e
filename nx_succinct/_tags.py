"""The names under which files and pickles know our classes.

A tag is part of the format and never changes; where its class lives may. Pickles name
`make` and `blank` in this module, so those stay here.
"""

import sys
from functools import cache
from importlib import import_module
from types import BuiltinFunctionType, ModuleType
from typing import Any

__all__ = [
    "INDEXES",
    "STRUCTURES",
    "alias_old_modules",
    "blank",
    "class_of",
    "make",
    "reduce_to_arguments",
    "reduce_to_state",
    "tag_of",
]

# What a file may hold. Their constructors check what they are given.
STRUCTURES = {
    "PackedInts": "bits.compiled.PackedInts",
    "BitVector": "bits.compiled.BitVector",
    "EliasFano": "bits.compiled.EliasFano",
    "Permutation": "bits.compiled.Permutation",
    "Codebook": "bits.compiled.Codebook",
    "LeanBits": "bits.compiled.LeanBits",
    "Parentheses": "bits.compiled.Parentheses",
    "Pieces": "store.compiled.Pieces",
    "Hubs": "store.compiled.Hubs",
    "Topology": "store.compiled.Topology",
    "Book": "store.compiled.Book",
    "Integers": "columns.compiled.Integers",
    "Decimals": "columns.compiled.Decimals",
    "Floats": "columns.compiled.Floats",
    "Residuals": "columns.compiled.Residuals",
    "Distances": "columns.compiled.Distances",
    "Steps": "columns.compiled.Steps",
    "Strings": "columns.compiled.Strings",
    "Categories": "columns.compiled.Categories",
    "Tuples": "columns.compiled.Tuples",
    "Objects": "columns.compiled.Objects",
    "Collections": "columns.compiled.Containers",
    "Geometries": "columns.compiled.Geometries",
    "Mixed": "columns.compiled.Mixed",
    "Table": "columns.compiled.Table",
    "IntegerKeys": "static.compiled.IntegerKeys",
    "HashedKeys": "static.compiled.HashedKeys",
    "Names": "static.compiled.Names",
    "Order": "static.compiled.Order",
    "Rotation": "static.compiled.Rotation",
    "Frozen": "static.compiled.StaticGraph",
    "Records": "records.compiled.Records",
    "Edits": "dynamic.compiled.Edits",
    "Content": "dynamic.compiled.DynamicGraph",
}
INDEXES = {
    "NodeLabels": "algorithms.indexes.labels.NodeLabels",
    "EdgeLabels": "algorithms.indexes.labels.EdgeLabels",
    "PathIndex": "algorithms.indexes.paths.PathIndex",
    "Routes": "algorithms.indexes.routes.Routes",
    "Wood": "algorithms.indexes.schnyder.Wood",
}
# These have NetworkX's names, as tags and as classes.
REPORT_VIEWS = [
    f"{way}{multi}{kind}View"
    for multi in ("", "Multi")
    for kind in ("Edge", "EdgeData", "Degree")
    for way in ("", "Out", "In", *["Di"] * (kind == "Degree"))
]
# All that a pickle may hold.
TAGS = {
    **STRUCTURES,
    **INDEXES,
    **{tag: f"classes.reportviews.{tag}" for tag in REPORT_VIEWS},
    "NodeView": "classes.reportviews.NodeView",
    "NodeDataView": "classes.reportviews.NodeDataView",
    "Empty": "dynamic.rebuild.empty_static",
    "Loan": "records.loans.Loan",
    "PackedNodes": "adapters.packed_nodes.PackedNodes",
    "Core": "dynamic.compiled.Handle",
    "NodeMap": "classes.compiled.NodeMap",
    "Adjacency": "classes.compiled.Adjacency",
    "Graph": "classes.graph.SuccinctGraph",
    "DiGraph": "classes.graph.SuccinctDiGraph",
    "MultiGraph": "classes.graph.SuccinctMultiGraph",
    "MultiDiGraph": "classes.graph.SuccinctMultiDiGraph",
    "PlanarEmbedding": "classes.embedding.SuccinctPlanarEmbedding",
    "Subclass": "classes.subclasses.blank_graph",
    "SpaceReport": "classes.space.SpaceReport",
    "NodeLabelIndex": "algorithms.indexes.labels.NodeLabelIndex",
    "EdgeLabelIndex": "algorithms.indexes.labels.EdgeLabelIndex",
    "SchnyderWood": "algorithms.indexes.schnyder.SchnyderWood",
    "SchnyderTree": "algorithms.indexes.schnyder.Tree",
    "SchnyderOrder": "algorithms.indexes.schnyder.VertexOrder",
    "SchnyderRanks": "algorithms.indexes.schnyder.Ranks",
    "Origin": "readwrite.nxs.saving.Origin",
}
TAG_OF = {f"nx_succinct.{path}": tag for tag, path in TAGS.items()}

# The first release's pickles name modules. These are gone, and had classes named as the tags.
OLD_MODULES = {
    "bits.bitvector": ["BitVector"],
    "bits.eliasfano": ["EliasFano"],
    "bits.packed": ["PackedInts"],
    "bits.parentheses": ["LeanBits", "Parentheses"],
    "bits.permutation": ["Permutation"],
    "bits.prefix": ["Codebook"],
    "store.book": ["Book"],
    "store.topology": ["Pieces", "Hubs", "Topology"],
    "columns.values": [
        *("Integers", "Decimals", "Floats", "Strings"),
        *("Categories", "Tuples", "Objects"),
    ],
    "columns.table": ["Mixed", "Table"],
    "columns.collections": ["Collections"],
    "columns.frozen": ["Frozen"],
    "columns.keys": ["IntegerKeys", "HashedKeys"],
    "columns.names": ["Names"],
    "columns.order": ["Order"],
    "columns.rotation": ["Rotation"],
    "classes.adjacency": ["NodeMap", "Adjacency"],
    "classes.content": ["Content", "Core"],
    "classes.edits": ["Edits"],
    "classes.records": ["Records"],
    "classes.views": REPORT_VIEWS,
}


@cache
def class_of(tag: str) -> Any:
    if tag not in TAGS:
        raise ValueError(f"{tag!r} needs a newer release of nx-succinct")
    module, _, name = TAGS[tag].rpartition(".")
    return getattr(import_module(f"nx_succinct.{module}"), name)


def tag_of(kind: type) -> str | None:
    """None for a class that is not in the table, such as a user's subclass."""
    return TAG_OF.get(f"{kind.__module__}.{kind.__qualname__}")


def make(tag: str, *arguments: Any) -> Any:
    return class_of(tag)(*arguments)


def blank(tag: str) -> Any:
    kind = base = class_of(tag)
    # Only the compiled class that lays the object out may make it.
    while not isinstance(vars(base).get("__new__"), BuiltinFunctionType):
        base = base.__base__
    return base.__new__(kind)


def reduce_to_arguments(value: Any, *arguments: Any) -> tuple[Any, ...]:
    """What ``__reduce__`` returns for a value that its class makes from these."""
    tag = tag_of(type(value))
    return (type(value), arguments) if tag is None else (make, (tag, *arguments))


def reduce_to_state(value: Any, protocol: Any) -> Any:
    """A ``__reduce_ex__`` for a class that pickles as its attributes."""
    tag = tag_of(type(value))
    if tag is None:
        return object.__reduce_ex__(value, max(protocol, 2))  # for a compiled base
    return blank, (tag,), *object.__reduce_ex__(value, 2)[2:]


class OldModule(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if name not in OLD_MODULES[self.__name__.removeprefix("nx_succinct.")]:
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")
        return class_of(name)


def alias_old_modules(package: str) -> None:
    """Let a pickle import the modules that a package has lost."""
    for old in OLD_MODULES:
        if (name := f"nx_succinct.{old}").startswith(f"{package}."):
            sys.modules[name] = OldModule(name)
