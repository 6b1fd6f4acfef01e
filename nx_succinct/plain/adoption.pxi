"""Take a small NetworkX graph over as edits, in its own order and without compressing."""

from nx_succinct.dynamic.compiled cimport DynamicGraph
from nx_succinct.store.lists cimport IN, OUT


def adopt(DynamicGraph dynamic not None, G):
    """Fill an empty graph with a copy of a graph of one of the four basic classes."""
    cdef dict links = {}
    cdef bint directed = dynamic.edits.directed
    cdef dict places = {
        node: dynamic.add_node(node, record) for node, record in G._node.items()
    }
    for node, u in places.items():
        for neighbor, data in G._adj[node].items():
            v = places[neighbor]
            if not directed and v < u:
                dynamic.edits.append(u, v, OUT, links[v, u])
                continue
            link = links[u, v] = dynamic.edits.next_link
            dynamic.edits.append(u, v, OUT, link)
            if dynamic.parallel_edges is None:
                dynamic.edges.append(data)
                continue
            for place, (key, record) in enumerate(data.items()):
                dynamic.parallel_edges.add(link, key, record, place == 0)
    for node, v in places.items() if directed else ():
        for neighbor in G._pred[node]:
            dynamic.edits.append(v, places[neighbor], IN, links[places[neighbor], v])
