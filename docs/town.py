"""Make up the town of the tutorial and the gallery, as a file of OpenStreetMap's XML.

``python -m docs.town`` writes examples/town.osm.bz2. The town is a grid of streets that is
bent, thinned out and cut by a river. It lies in the North Sea, so that it is no real one.
"""

import bz2
import math
import random
from itertools import count, groupby
from pathlib import Path

FILE = Path(__file__).parents[1] / "examples" / "town.osm.bz2"
LATITUDE, LONGITUDE = 54.5, 4.0
BLOCK, DEGREE = 90, 111_195  # metres
REACH = 19, 13  # blocks from the centre to the east, and to the north
EAST, NORTH = (1, 0), (0, 1)
MAIN_ROADS = {  # by direction, and by the line of the grid
    (EAST, 3): ("High Street", "primary", "50"),
    (EAST, -7): ("Harbour Road", "secondary", "50"),
    (NORTH, 0): ("Bridge Street", "primary", "50"),
    (NORTH, -9): ("Mill Road", "secondary", "50"),
    (NORTH, 10): ("Station Road", "secondary", "50"),
}
PLACES = {
    (-11, 5): ("Hill School", "school"),
    (6, 6): ("Abbey School", "school"),
    (-4, -8): ("Harbour School", "school"),
    (11, -6): ("Town Hospital", "hospital"),
}
TREES = ["Alder", "Ash", "Beech", "Birch", "Cedar", "Elm", "Fir", "Hazel", "Holly"]
TREES += ["Larch", "Lime", "Maple", "Oak", "Pine", "Rowan", "Willow", "Yew"]
ROADS = {EAST: ("Street", "Row", "Terrace"), NORTH: ("Lane", "Avenue", "Way")}


def river(x):
    """Where it flows, in blocks to the north."""
    return -2 + 1.8 * math.sin(x / 4.5) + 0.06 * x


def in_town(x, y):
    angle = math.atan2(y, x)
    edge = 0.82 + 0.1 * math.sin(3 * angle + 1) + 0.07 * math.sin(7 * angle)
    return math.hypot(x / REACH[0], y / REACH[1]) < edge


def in_park(x, y):
    return math.hypot(x + 4.5, y - 6.5) < 2.6


def position(x, y):
    """The latitude and longitude of a point of the grid. Blocks grow towards the edge."""
    spread = 0.8 + 0.018 * math.hypot(x, y)
    east = spread * x + 1.1 * math.sin(y / 3.7 + 0.5) + 0.4 * math.sin((x + y) / 2.3)
    north = spread * y + 1.0 * math.sin(x / 4.9 + 2) + 0.3 * math.sin((x - y) / 2.1)
    stretch = 1 / math.cos(math.radians(LATITUDE))
    return (
        LATITUDE + north * BLOCK / DEGREE,
        LONGITUDE + east * stretch * BLOCK / DEGREE,
    )


def street(direction, line, ends, rng):
    """The tags of the street between two neighbours in the grid, or None."""
    banks = [y - river(x) for x, y in ends]
    crosses = banks[0] * banks[1] <= 0
    if main := MAIN_ROADS.get((direction, line)):
        tags = dict(zip(("name", "highway", "maxspeed"), main, strict=True))
        return tags | {"bridge": "yes"} if crosses else tags
    if crosses or min(map(abs, banks)) < 0.5 or not all(in_town(*end) for end in ends):
        return None
    if any(in_park(*end) for end in ends):
        return {"highway": "footway"} if line % 2 else None
    distance = math.hypot(*ends[0])
    if rng.random() < 0.05 + 0.017 * distance:
        return None
    row, tree = divmod(line + REACH[0], len(TREES))
    name = f"{TREES[tree]} {ROADS[direction][row]}"
    tags = {"name": name, "highway": "residential", "maxspeed": "30"}
    if direction == NORTH and distance < 6 and banks[0] > 0:
        tags["oneway"] = "yes" if line % 2 else "-1"
    return tags


def ways():
    """Each one's points in the grid, and its tags."""
    rng = random.Random(4)
    for direction, (along, across) in (EAST, REACH), (NORTH, REACH[::-1]):
        for line in range(-across, across + 1):
            steps = []
            for k in range(-along, along):
                points = [(k + part / 2, line) for part in range(3)]
                if direction == NORTH:
                    points = [point[::-1] for point in points]
                steps.append((street(direction, line, points[::2], rng), points))
            for tags, run in groupby(steps, key=lambda step: step[0]):
                if tags:
                    yield list(dict.fromkeys(p for _, ps in run for p in ps)), tags
    course = [(x / 2, river(x / 2)) for x in range(-2 * REACH[0], 2 * REACH[0] + 1)]
    yield course, {"waterway": "river"}


def element(kind, attributes, children):
    return f"<{kind} {attributes}>{''.join(children)}</{kind}>"


def tagged(tags):
    return [f'<tag k="{key}" v="{value}"/>' for key, value in tags.items()]


def document():
    lines = list(ways())
    points = {point: {} for course, _ in lines for point in course}
    for (x, y), (name, kind) in PLACES.items():
        points[x + 0.4, y + 0.4] = {"name": name, "amenity": kind}
    ids = dict(zip(points, count(1001)))
    parts = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">']
    for point, tags in points.items():
        where = 'lat="{:.7f}" lon="{:.7f}"'.format(*position(*point))
        parts.append(element("node", f'id="{ids[point]}" {where}', tagged(tags)))
    for number, (course, tags) in enumerate(lines, 1):
        nodes = [f'<nd ref="{ids[point]}"/>' for point in course]
        parts.append(element("way", f'id="{number}"', nodes + tagged(tags)))
    return "\n".join([*parts, "</osm>", ""])


if __name__ == "__main__":
    FILE.write_bytes(bz2.compress(document().encode()))
