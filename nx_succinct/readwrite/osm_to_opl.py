"""A script that turns OpenStreetMap data on standard input into OPL, a line for each object.

Its arguments are the format, the kinds of object, and the folder that has pyosmium.
"""

import sys


def main(format: str, kinds: str, folder: str) -> None:
    sys.path.append(folder)
    import osmium

    entities = osmium.osm.NOTHING
    for kind in kinds.split():
        entities |= getattr(osmium.osm, kind)
    highways = osmium.filter.KeyFilter("highway")
    highways.enable_for(osmium.osm.WAY)
    output = osmium.io.File("-", "opl,add_metadata=false")
    with (
        osmium.io.Reader(osmium.io.File("-", format), entities) as reader,
        osmium.SimpleWriter(output, 1 << 19) as writer,
    ):
        osmium.apply(reader, highways, writer)


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except Exception as err:
        sys.exit(str(err)[:500])
