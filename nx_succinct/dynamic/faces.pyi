from collections.abc import Hashable, Iterator
from typing import Any

from nx_succinct.dynamic.graph import DynamicGraph
from nx_succinct.dynamic.handle import Handle
from nx_succinct.store.lists import Ids

class OneWayError(KeyError):
    half_edge: tuple[Any, Any]

def face_of(dynamic: DynamicGraph, u: Hashable, v: Hashable) -> list[Any]: ...
def all_faces(handle: Handle) -> Iterator[list[Any]]: ...
def count_faces(dynamic: DynamicGraph) -> tuple[int, int]: ...
def number_faces(dynamic: DynamicGraph) -> tuple[int, Ids]: ...
