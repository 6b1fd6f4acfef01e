"""Take a small NetworkX graph over as edits, in its own order and without compressing."""

from nx_succinct.classes.content cimport Content
from nx_succinct.store.lists cimport IN, OUT

__all__ = ["adopt"]


def adopt(Content content not None, G):
    """Fill empty content with a copy of a graph of one of the four basic classes."""
    cdef dict links = {}
    cdef bint directed = content.edits.directed
    cdef dict places = {
        node: content.add_node(node, record) for node, record in G._node.items()
    }
    for node, u in places.items():
        for neighbor, data in G._adj[node].items():
            v = places[neighbor]
            if not directed and v < u:
                content.edits.append(u, v, OUT, links[v, u])
                continue
            link = links[u, v] = content.edits.next_link
            content.edits.append(u, v, OUT, link)
            if content.bundles is None:
                content.edges.append(data)
                continue
            for place, (key, record) in enumerate(data.items()):
                content.bundles.add(link, key, record, place == 0)
    for node, v in places.items() if directed else ():
        for neighbor in G._pred[node]:
            content.edits.append(v, places[neighbor], IN, links[places[neighbor], v])
