"""What a release could do, and what it wrote, still works."""

import json
import pickle
from pathlib import Path

import networkx as nx
import pytest

import nx_succinct as nxs
from tests import interface
from tests.oracle import assert_same
from tests.samples import PICKLES, SAMPLES, deep

FIXTURES = Path(__file__).parent / "fixtures"
RELEASES = [
    pytest.param(json.loads(path.read_text()), id=path.stem)
    for path in sorted(FIXTURES.glob("interface/*.json"))
]
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def breaks(old, new):
    """The parameters for which a call that fitted `old` may not fit `new`."""
    now = {name: (at, kind, default) for at, (name, kind, default) in enumerate(new)}
    for at, (name, kind, default) in enumerate(old):
        place, new_kind, new_default = now.pop(name, (None, None, None))
        if (
            (kind in POSITIONAL and place != at)
            or (default is not None and new_default != default)
            or new_kind not in (kind, "POSITIONAL_OR_KEYWORD")
        ):
            yield name
    for name, (_, kind, default) in now.items():
        if default is None and not kind.startswith("VAR_"):
            yield name


@pytest.mark.parametrize(
    ("new", "broken"),
    [
        (lambda a, b=1, more=0, *, c=2, d=3: 0, []),
        (lambda b, a=1, *, c=2: 0, ["a", "b"]),
        (lambda a, *, b=1, c=3: 0, ["b", "c"]),
        (lambda a, b=1, *, needed: 0, ["c", "needed"]),
    ],
)
def test_breaks_are_noticed(new, broken):
    old = interface.parameters(lambda a, b=1, *, c=2: 0)
    assert list(breaks(old, interface.parameters(new))) == broken


@pytest.mark.parametrize("release", RELEASES)
def test_functions_classes_and_arguments(release):
    library, bases = interface.library(), interface.bases()
    assert not release["library"].keys() - library.keys()
    for name, old in release["library"].items():
        assert (old is None) == (library[name] is None), name
        assert not list(breaks(old or [], library[name] or [])), name
    for name, old in release["bases"].items():
        assert set(old) <= set(bases[name]), name


@pytest.mark.parametrize("release", RELEASES)
def test_commands_and_flags(release):
    commands = interface.command()
    for name, old in release["command"].items():
        assert commands[name]["positional"] == old["positional"], name
        flags = commands[name]["flags"]
        for flag, was in old["flags"].items():
            assert flags[flag]["values"] == was["values"], (name, flag)
            if choices := flags[flag]["choices"]:
                assert was["choices"] and set(was["choices"]) <= set(choices), flag
        for flag in (flag for flag in flags if flags[flag]["required"]):
            assert old["flags"][flag]["required"], (name, flag)


@pytest.mark.parametrize("name", SAMPLES)
def test_files_of_format_1_open(name):
    assert_same(nxs.load(FIXTURES / "format1" / f"{name}.nxs"), SAMPLES[name]())


def test_deep_values_of_format_1_open(tmp_path):
    S = nxs.load(FIXTURES / "format1" / "deep.nxs")
    assert S._node == deep()._node
    nxs.save(S, tmp_path / "again.nxs")
    assert nxs.load(tmp_path / "again.nxs")._node == S._node


@pytest.mark.parametrize("name", PICKLES)
def test_pickles_of_format_1_open(name, monkeypatch):
    monkeypatch.chdir(FIXTURES / "format1")
    S, expected = pickle.loads(Path(f"{name}.pickle").read_bytes()), PICKLES[name]()
    assert type(S) is type(expected)
    assert_same(S, expected)
    for graph in (S, expected):
        whole = graph._graph if nx.is_frozen(graph) else graph
        whole.remove_node(list(graph)[2])
        whole.compact()
    assert_same(S, expected)
