"""What a release could do, and what it wrote, still works."""

import io
import json
import pickle
import re
from pathlib import Path

import networkx as nx
import pytest

import nx_succinct as nxs
from nx_succinct._tags import OLD_MODULES, TAGS, class_of, tag_of
from nx_succinct.readwrite.nxs.container import VERSION
from tests import interface
from tests.oracle import assert_same, run_python
from tests.samples import PICKLES, SAMPLES, SINCE, deep

FIXTURES = Path(__file__).parent / "fixtures"
RELEASES = [
    pytest.param(json.loads(path.read_text()), id=path.stem)
    for path in sorted(FIXTURES.glob("interface/*.json"))
]
STRUCTURE = rb"\x11.([A-Z][A-Za-z]{3,})\x07"  # its tag, between those of the values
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


def written(samples):
    """Each format's folder, with each sample that it has."""
    return [
        (f"format{version}", name)
        for name in samples
        for version in range(SINCE.get(name, 1), VERSION + 1)
    ]


@pytest.mark.parametrize(("folder", "name"), written(SAMPLES))
def test_files_open(folder, name):
    assert_same(nxs.load(FIXTURES / folder / f"{name}.nxs"), SAMPLES[name]())


@pytest.mark.parametrize(("folder", "name"), written(["deep"]))
def test_deep_values_open(folder, name, tmp_path):
    S = nxs.load(FIXTURES / folder / f"{name}.nxs")
    assert S._node == deep()._node
    nxs.save(S, tmp_path / "again.nxs")
    assert nxs.load(tmp_path / "again.nxs")._node == S._node


@pytest.mark.parametrize(("folder", "name"), written(PICKLES))
def test_pickles_open(folder, name, monkeypatch):
    monkeypatch.chdir(FIXTURES / folder)
    S, expected = pickle.loads(Path(f"{name}.pickle").read_bytes()), PICKLES[name]()
    assert type(S) is type(expected)
    assert_same(S, expected)
    for graph in (S, expected):
        whole = graph._graph if nx.is_frozen(graph) else graph
        whole.remove_node(list(graph)[2])
        whole.compact()
    assert_same(S, expected)


def modules_named(pickled):
    names = []

    class Listing(pickle.Unpickler):
        def find_class(self, module, name):
            names.append(module)
            return super().find_class(module, name)

    Listing(io.BytesIO(pickled)).load()
    return {name for name in names if name.startswith("nx_succinct")}


@pytest.mark.parametrize("protocol", [0, 2, 5])
@pytest.mark.parametrize("name", PICKLES)
def test_pickles_name_only_tags(name, protocol, monkeypatch):
    monkeypatch.chdir(FIXTURES / "format1")
    S = PICKLES[name]()
    held = S, S.edges, S.degree, nxs.space(S)
    assert modules_named(pickle.dumps(held, protocol)) == {"nx_succinct._tags"}


def test_each_tag_is_of_its_class():
    for tag in TAGS:
        assert tag_of(class_of(tag)) == tag
    with pytest.raises(ValueError, match="newer release"):
        class_of("Unknown")


def test_old_modules_are_found_before_anything_is_imported():
    for module, names in OLD_MODULES.items():
        lines = "".join(f"cnx_succinct.{module}\n{name}\n0" for name in names)
        script = "import pickle, sys; pickle.loads(sys.argv[1].encode())"
        if module.endswith(("packed", "topology", "frozen", "content")):
            run_python(script, lines + "N.")
        assert pickle.loads(lines[:-1].encode() + b".") is class_of(names[-1])


@pytest.mark.parametrize("name", sorted(SAMPLES.keys() - SINCE.keys()))
def test_files_of_format_1_are_written_with_the_same_tags(name, tmp_path):
    old = FIXTURES / "format1" / f"{name}.nxs"
    nxs.save(nxs.load(old), tmp_path / "again.nxs")
    tags = [
        re.findall(STRUCTURE, p.read_bytes()) for p in (old, tmp_path / "again.nxs")
    ]
    assert tags[0] and set(tags[0]) == set(tags[1])
