"""The public interface, short of the native functions."""

from nx_succinct.algorithms.indexes.labels import (
    EdgeLabelIndex,
    NodeLabelIndex,
    edge_label_index,
    node_label_index,
)
from nx_succinct.algorithms.indexes.paths import index_paths
from nx_succinct.algorithms.indexes.routes import index_routes
from nx_succinct.algorithms.indexes.schnyder import (
    SchnyderWood,
    schnyder_layout,
    schnyder_wood,
)
from nx_succinct.algorithms.minors.contraction import (
    contract_edge,
)
from nx_succinct.algorithms.pieces import pieces
from nx_succinct.algorithms.planarity.outerplanarity import is_outerplanar
from nx_succinct.algorithms.planarity.surfaces import dual, genus
from nx_succinct.classes.embedding import SuccinctPlanarEmbedding
from nx_succinct.classes.expansion import ExpansionWarning
from nx_succinct.classes.graph import (
    SuccinctDiGraph,
    SuccinctGraph,
    SuccinctMultiDiGraph,
    SuccinctMultiGraph,
)
from nx_succinct.classes.space import SpaceReport, space
from nx_succinct.convert.arrays import from_edges
from nx_succinct.convert.books import from_book_embedding
from nx_succinct.convert.embeddings import MeshError, from_faces, from_positions
from nx_succinct.convert.graphs import from_networkx, to_networkx
from nx_succinct.convert.igraph import from_igraph, to_igraph
from nx_succinct.enabling import disable, enable
from nx_succinct.readwrite.errors import FormatError
from nx_succinct.readwrite.export import export
from nx_succinct.readwrite.geodataframes import from_geodataframe
from nx_succinct.readwrite.nxs.saving import load, save
from nx_succinct.readwrite.read import read

__all__ = [
    "EdgeLabelIndex",
    "ExpansionWarning",
    "FormatError",
    "MeshError",
    "NodeLabelIndex",
    "SchnyderWood",
    "SpaceReport",
    "SuccinctDiGraph",
    "SuccinctGraph",
    "SuccinctMultiDiGraph",
    "SuccinctMultiGraph",
    "SuccinctPlanarEmbedding",
    "contract_edge",
    "disable",
    "dual",
    "edge_label_index",
    "enable",
    "export",
    "from_book_embedding",
    "from_edges",
    "from_faces",
    "from_geodataframe",
    "from_igraph",
    "from_networkx",
    "from_positions",
    "genus",
    "index_paths",
    "index_routes",
    "is_outerplanar",
    "load",
    "node_label_index",
    "pieces",
    "read",
    "save",
    "schnyder_layout",
    "schnyder_wood",
    "space",
    "to_igraph",
    "to_networkx",
]
