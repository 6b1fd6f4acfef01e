"""The examples run."""

import subprocess
import sys
from pathlib import Path

from tests.graphs import public
from tests.test_osm import town, xml

EXAMPLES = Path(__file__).parents[1] / "examples"


def run(name, *args):
    command = [sys.executable, EXAMPLES / name, *args]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_demo():
    assert "250,000 nodes, 748,001 edges" in run("demo.py")


def test_osmnx_gives_the_same_results(tmp_path):
    out = run("osm_routing.py", public("West-Oakland.osm.bz2"), tmp_path / "route.png")
    assert "47 nodes, 106 edges" in out
    assert out.count(": same") == 7


def test_from_an_extract_to_a_route(tmp_path):
    (tmp_path / "town.osm").write_text(xml(*town(0)), "utf-8")
    assert "From south to north in" in run("streets.py", tmp_path / "town.osm")


def test_time_to_school(tmp_path):
    nodes = [
        (v, 50, 8 + v / 100, {} if v % 3 else {"amenity": "school"}) for v in (3, 4, 6)
    ]
    extract = xml(nodes, [(1, [3, 4, 6], {"highway": "primary"})])
    (tmp_path / "town.osm").write_text(extract, "utf-8")
    out = run("time_to_school.py", tmp_path / "town.osm", tmp_path / "map.png")
    assert "  0.0   2.1\n" in out and (tmp_path / "map.png").stat().st_size > 5000


def test_unchanged_script():
    script = EXAMPLES / "unchanged_script.py"
    assert "succinct" not in script.read_text().split('"""')[2]
    command = [sys.executable, "-m", "nx_succinct", "run", script]
    assert subprocess.run(command, capture_output=True, text=True).stdout == run(script)


def test_a_fire_burns_alike_with_any_pool():
    lines = run("forest_fire.py").splitlines()
    assert len({line.split()[4] for line in lines}) == 1
    assert "with 0 bytes" in lines[2]


def test_picture_of_a_mesh(tmp_path):
    run("draw_mesh.py", tmp_path / "mesh.png")
    assert (tmp_path / "mesh.png").stat().st_size > 10_000


def test_files():
    assert "['Bremen', 'Oldenburg', 'Bad Zwischenahn']" in run("files.py")


def test_pipes():
    assert "drawn: 2\nParts once joined: 1\nNo way round the spur, of 60" in run(
        "pipes.py"
    )


def test_junction():
    assert "2 motorway edges" in run("junction.py")


def test_dead_ends():
    assert "leads to 3: True\nReached from 0: [0, 1, 2]\n" in run("dead_ends.py")


def test_checkpoints():
    assert "has it all: True" in run("checkpoints.py")


def test_bottlenecks():
    out = run("bottlenecks.py")
    assert "has 6 lanes" in out and "blocks: [150, 150, 150]" in out


def test_road_closure():
    out = run("road_closure.py")
    assert "closure: 6 blocks" in out and "district: 2" in out


def test_lorry_routes():
    assert "By lorry: 28123 m\nOn market day: 29983 m" in run("lorry_routes.py")


def test_service_areas():
    out = run("service_areas.py")
    assert "250,000 junctions" in out and "in 3 areas" in out


def test_travel_times():
    lines = run("travel_times.py").splitlines()
    built, *later = (int(line.split()[-3]) for line in lines)
    assert len(later) == 3
    assert 4 * max(later) < built


def test_large_grid():
    out = run("large_grid.py")
    assert "499,000 edges" in out and "[0, 500, 1000]" in out
