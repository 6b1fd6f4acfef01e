"""Which of OpenStreetMap's ways make a street network, and how, by the rules of OSMnx 2.1."""

import re
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any

__all__ = [
    "NETWORKS",
    "NODE_TAGS",
    "WAY_TAGS",
    "direction",
    "hint_of",
    "more_tags",
    "selector",
    "wanted_tags",
]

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
DERIVED = ("x", "y", "osmid", "reversed", "length")  # attributes that are no tags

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


def wanted_tags(tags: Any) -> dict[str, set[str] | None]:
    """By key, the values that a way may have, or None for any."""
    if tags is None:
        return {"highway": None}
    wanted: dict[str, set[str] | None] = {}
    try:
        if isinstance(tags, Mapping):
            pairs = [(k, [v] if isinstance(v, str) else v) for k, v in tags.items()]
        else:
            texts = (
                text.partition("=")
                for text in ([tags] if isinstance(tags, str) else tags)
            )
            pairs = [
                (key, not mark or values.split(",")) for key, mark, values in texts
            ]
        for key, values in pairs:
            earlier = wanted.setdefault(key.strip(), set())
            if values is True or "*" in values or earlier is None:
                wanted[key.strip()] = None
            else:
                earlier.update(map(str.strip, values))
    except (AttributeError, TypeError):
        wanted = {}
    if not wanted or "" in wanted:
        raise ValueError(
            "tags must be as 'railway', 'railway=rail,tram' or {'railway': ['rail', 'tram']}, "
            f"not {tags!r}"
        )
    return wanted


def more_tags(names: Iterable[Hashable]) -> list[str]:
    """Of some attributes, those that are kept only if they are named."""
    usual = (*NODE_TAGS, *WAY_TAGS, *DERIVED)
    return [name for name in names if isinstance(name, str) and name not in usual]


def hint_of(keys: Iterable[str]) -> str:
    """A pattern that the keys begin with in OPL, where what is not a word may be escaped."""
    return "|".join(re.split(r"\W", key, flags=re.A)[0] for key in keys)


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
