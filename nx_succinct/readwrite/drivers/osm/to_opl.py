"""A script that turns OpenStreetMap data on standard input into OPL, a line for each object.

Its arguments are the format, the kinds of object, and the keys of which a way needs one.
"""

import sys


def main(format: str, kinds: str, *keys: str) -> None:
    import osmium

    entities = osmium.osm.NOTHING
    for kind in kinds.split():
        entities |= getattr(osmium.osm, kind)
    with osmium.io.Reader(osmium.io.File("-", format), entities) as reader:
        # An object's last version counts, even if it has lost its tags. Only PBF says
        # beforehand that each has but one.
        versions = format != "pbf" or reader.header().has_multiple_object_versions
        wanted = osmium.filter.KeyFilter(*keys)
        wanted.enable_for(osmium.osm.WAY)
        details = (
            f"add_metadata={'version' if versions else 'false'},locations_on_ways=true"
        )
        with osmium.SimpleWriter(
            osmium.io.File("-", f"opl,{details}"), 1 << 19
        ) as writer:
            osmium.apply(reader, *[wanted] * (not versions), writer)


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except Exception as err:
        sys.exit(" ".join(str(err)[:500].split()))
