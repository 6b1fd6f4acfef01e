"""NetworkX's own tests of its classes, starting from compressed graphs."""

import re

import networkx as nx
import pytest
from networkx.classes.tests import (
    historical_tests,
    test_digraph,
    test_digraph_historical,
    test_graph,
    test_multidigraph,
    test_multigraph,
    test_reportviews,
)

import nx_succinct as nxs
from nx_succinct.classes import reportviews as views

# Some of the tests replace a graph's `_adj`.
pytestmark = pytest.mark.filterwarnings("ignore::nx_succinct.ExpansionWarning")


class CompressionResult:
    """NetworkX sets each test up with plain graphs; they are compressed here."""

    def setup_method(self):
        super().setup_method()
        for name, value in vars(self).items():
            if isinstance(value, nx.Graph):
                setattr(self, name, nxs.from_networkx(value))
        self.Graph = type(self.K3)


class TestGraph(CompressionResult, test_graph.TestGraph):
    pass


class TestDiGraph(CompressionResult, test_digraph.TestDiGraph):
    pass


class TestMultiGraph(CompressionResult, test_multigraph.TestMultiGraph):
    pass


class TestMultiDiGraph(CompressionResult, test_multidigraph.TestMultiDiGraph):
    pass


class CompressedWithSubgraph:
    def setup_method(self):
        super().setup_method()
        edges = list(self.H.edges)
        self.G = nxs.from_networkx(self.G)
        self.H = self.G.edge_subgraph(edges)


class TestEdgeSubgraph(CompressedWithSubgraph, test_graph.TestEdgeSubgraph):
    pass


class TestDirectedEdgeSubgraph(CompressedWithSubgraph, test_digraph.TestEdgeSubgraph):
    pass


class TestMultiEdgeSubgraph(CompressedWithSubgraph, test_multigraph.TestEdgeSubgraph):
    pass


class TestDirectedMultiEdgeSubgraph(
    CompressedWithSubgraph, test_multidigraph.TestEdgeSubgraph
):
    pass


class TestHistoricalGraph(historical_tests.HistoricalTests):
    @classmethod
    def setup_class(cls):
        super().setup_class()
        cls.G = nxs.SuccinctGraph


class TestHistoricalDiGraph(test_digraph_historical.TestDiGraphHistorical):
    @classmethod
    def setup_class(cls):
        super().setup_class()
        cls.G = nxs.SuccinctDiGraph


def on_our_views(base):
    def setup_class(cls):
        base.setup_class.__func__(cls)
        cls.G = nxs.from_networkx(cls.G)
        for name in ("eview", "dview"):
            if isinstance(view := getattr(cls, name, None), type):
                setattr(cls, name, getattr(views, view.__name__))
        if hasattr(cls, "nv"):
            cls.nv = cls.G.nodes

    return type(base.__name__, (base,), {"setup_class": classmethod(setup_class)})


globals().update(
    (name, on_our_views(base))
    for name, base in vars(test_reportviews).items()
    if re.fullmatch(r"Test(NodeView|.*(Edge|EdgeData|Degree)View)", name)
)
