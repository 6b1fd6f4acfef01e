"""Which of OpenStreetMap's ways make a street network, and how, by the rules of OSMnx 2.1."""

import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct.arrays.coordinates import EARTH_RADIUS

__all__ = ["NETWORKS", "NODE_TAGS", "WAY_TAGS", "direction", "great_circle", "selector"]

NODE_TAGS = ("highway", "junction", "railway", "ref")
WAY_TAGS = (
    *(
        "access",
        "area",
        "bridge",
        "est_width",
        "highway",
        "junction",
        "landuse",
        "lanes",
    ),
    *("maxspeed", "name", "oneway", "ref", "service", "tunnel", "width"),
)

NO_STREET = (
    "no abandoned razed planned proposed construction "
    "platform raceway rest_area services"
)
NOT_FOR_WHEELS = "bus_guideway corridor elevator escalator footway steps"
NOT_FOR_CARS = f"{NO_STREET} {NOT_FOR_WHEELS} bridleway cycleway path pedestrian track"
PUBLIC = {"area": "yes", "access": "private", "service": "private"}
CARS = PUBLIC | {"motor_vehicle": "no", "motorcar": "no"}
SIDEWALKS = {f"sidewalk{side}": "separate" for side in ("", ":both", ":left", ":right")}
# A way is left out if one of these words is anywhere in the value of that tag.
NETWORKS = {
    "drive": CARS
    | {
        "highway": f"{NOT_FOR_CARS} service",
        "service": "private emergency_access parking alley driveway",
    },
    "drive_service": CARS
    | {"highway": NOT_FOR_CARS, "service": "private emergency_access parking"},
    "walk": PUBLIC
    | SIDEWALKS
    | {"highway": f"{NO_STREET} bus_guideway cycleway motor", "foot": "no"},
    "bike": PUBLIC
    | {"highway": f"{NO_STREET} {NOT_FOR_WHEELS} motor", "bicycle": "no"},
    "all_public": PUBLIC | {"highway": NO_STREET},
    "all": {"area": "yes", "highway": NO_STREET},
}


def selector(network_type: str | None) -> Callable[[Mapping[str, str]], bool]:
    """The test of a way's tags."""
    if network_type is not None and network_type not in NETWORKS:
        raise ValueError(
            f"network_type must be one of {', '.join(NETWORKS)}, not {network_type!r}"
        )
    rules = NETWORKS[network_type] if network_type else {}
    barred = [
        (key, re.compile("|".join(words.split()))) for key, words in rules.items()
    ]
    return lambda tags: (
        not any(key in tags and words.search(tags[key]) for key, words in barred)
    )


def direction(tags: Mapping[str, str], network_type: str | None) -> int:
    """1 for one way along its nodes, -1 for against them, and 0 for both ways."""
    if network_type == "walk":
        return 0
    if tags.get("oneway") in ("-1", "reverse", "T"):
        return -1
    return (
        tags.get("oneway") in ("yes", "true", "1", "F")
        or tags.get("junction") == "roundabout"
    )


def great_circle(starts: NDArray[Any], stops: NDArray[Any]) -> NDArray[np.float64]:
    """By the haversine formula, between rows of latitude and longitude in degrees."""
    (north, east), (to_north, to_east) = (
        np.radians(np.ascontiguousarray(p.T)) for p in (starts, stops)
    )
    along = np.sin((to_north - north) / 2) ** 2
    across = np.cos(north) * np.cos(to_north) * np.sin((to_east - east) / 2) ** 2
    return 2 * np.arcsin(np.sqrt(np.minimum(along + across, 1))) * EARTH_RADIUS
