"""The examples run, and print the right results."""

import runpy
import subprocess
import sys
from pathlib import Path

import pytest

import nx_succinct as nxs
from tests.test_osm import town, xml

EXAMPLES = Path(__file__).parents[1] / "examples"


@pytest.fixture
def run(monkeypatch, capsys, pool):
    """Runs one in this process, which saves its imports, and returns what it prints."""
    from matplotlib import pyplot

    def run(name, *args, pictures=1):
        monkeypatch.setattr(sys, "argv", [str(EXAMPLES / name), *map(str, args)])
        runpy.run_path(sys.argv[0], run_name="__main__")
        drawn = [pyplot.figure(number).axes[0] for number in pyplot.get_fignums()]
        assert [axes.has_data() for axes in drawn] == [True] * pictures
        pyplot.close("all")
        return capsys.readouterr().out

    pyplot.switch_backend("Agg")
    monkeypatch.setattr(pyplot, "show", lambda: None)
    yield run
    pyplot.close("all")
    nxs.disable()


def python(*args):
    done = subprocess.run([sys.executable, *args], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_each_has_a_test():
    names = [path.name for path in EXAMPLES.glob("*.py")]
    source = Path(__file__).read_text("utf-8")
    assert names and [name for name in names if f'"{name}"' not in source] == []


def test_demo_needs_no_extra():
    code = (
        "import runpy, sys;"
        "sys.modules.update(matplotlib=None, scipy=None, pandas=None, psutil=None);"
        "runpy.run_path(sys.argv[1])"
    )
    assert "250,000 nodes, 748,001 edges" in python("-c", code, EXAMPLES / "demo.py")


def test_osmnx_gives_the_same_results(run):
    out = run("osm_routing.py")
    assert "396 nodes, 1,211 edges" in out
    assert out.count(": same") == 7


def test_from_an_extract_to_a_route(run, tmp_path):
    assert "From south to north in 4,235 m, by Station Road" in run("streets.py")
    (tmp_path / "town.osm").write_text(xml(*town(0)), "utf-8")
    out = run("streets.py", tmp_path / "town.osm")
    assert "From south to north in" in out and "Station Road" not in out


def test_time_to_school(run, tmp_path):
    assert "between 4 schools and hospitals" in run("time_to_school.py")
    nodes = [
        (v, 50, 8 + v / 100, {} if v % 3 else {"amenity": "school"}) for v in (3, 4, 6)
    ]
    extract = xml(nodes, [(1, [3, 4, 6], {"highway": "primary"})])
    (tmp_path / "town.osm").write_text(extract, "utf-8")
    assert "  0.0   2.1\n" in run("time_to_school.py", tmp_path / "town.osm")


def test_unchanged_script(run):
    script = EXAMPLES / "unchanged_script.py"
    assert "succinct" not in script.read_text().split('"""')[2]
    *ours, _ = python("-m", "nx_succinct", "run", script).splitlines()
    *plain, _ = run(script.name, pictures=0).splitlines()  # the last is the memory
    assert ours == plain and len(ours) == 2


def test_a_fire_burns_alike_with_any_pool(run):
    lines = run("forest_fire.py").splitlines()
    assert len({line.split()[4] for line in lines}) == 1
    assert "with 0 bytes" in lines[2]


def test_picture_of_a_mesh(run):
    assert "genus 0, a face of 30 nodes" in run("draw_mesh.py")


def test_files(run):
    assert "['Bremen', 'Oldenburg', 'Bad Zwischenahn']" in run("files.py", pictures=0)


def test_pipes(run):
    out = run("pipes.py")
    assert "drawn: 2\nParts once joined: 1\nNo way round the spur, of 60" in out


def test_junction(run):
    assert "2 motorway edges" in run("junction.py", pictures=0)


def test_dead_ends(run):
    out = run("dead_ends.py", pictures=0)
    assert "leads to 3: True\nReached from 0: [0, 1, 2]\n" in out


def test_checkpoints():
    """In a process of its own, since it interrupts that."""
    assert "has it all: True" in python(EXAMPLES / "checkpoints.py")


def test_bottlenecks(run):
    out = run("bottlenecks.py")
    assert "has 6 lanes" in out and "blocks: [60, 60, 60]" in out


def test_road_closure(run):
    out = run("road_closure.py")
    assert "closure: 6 blocks" in out and "district: 2" in out


def test_lorry_routes(run):
    assert "By lorry: 11206 m\nOn market day: 12522 m" in run("lorry_routes.py")


def test_service_areas(run):
    out = run("service_areas.py")
    assert "62,500 junctions" in out and "in 3 areas" in out


def test_travel_times(run):
    lines = run("travel_times.py").splitlines()
    built, *later = (int(line.split()[-3]) for line in lines)
    assert len(later) == 3
    assert 4 * max(later) < built


def test_large_grid(run):
    out = run("large_grid.py", pictures=0)
    assert "499,000 edges" in out and "[0, 500, 1000]" in out
