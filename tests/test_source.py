"""The rules that the source keeps, which no run on one platform would show."""

import re
import tomllib
from fnmatch import fnmatch
from pathlib import Path

import pytest

from tools.generate import generated

PACKAGE = Path(__file__).parents[1] / "nx_succinct"
SOURCES = {
    path.relative_to(PACKAGE).as_posix(): path.read_text("utf-8")
    for path in PACKAGE.rglob("*")
    if path.suffix in (".py", ".pyx", ".pxi", ".pxd")
}
LAYERS = [
    "scratch",
    *("bits", "store", "pool", "columns", "static", "compression", "records"),
    *("dynamic", "kernel", "adapters", "plain", "classes", "algorithms", "arrays"),
    *("convert", "readwrite"),
]


def having(pattern):
    return {name for name, text in SOURCES.items() if re.search(pattern, text, re.M)}


def imported(text):
    return set(re.findall(r"^\s*(?:from|c?import) nx_succinct\.([a-z]\w*)", text, re.M))


def test_generated_modules_are_current():
    for path, text in generated().items():
        assert path.read_text("utf-8") == text, "run python -m tools.generate"


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_down(layer):
    texts = [text for name, text in SOURCES.items() if name.startswith(f"{layer}/")]
    assert texts
    assert imported("\n".join(texts)) <= set(LAYERS[: LAYERS.index(layer) + 1])


def test_kernels_see_only_the_interface():
    kernels = having(r"nx_succinct\.kernel\.compiled cimport")
    allowed = {"algorithms", "bits", "columns", "kernel", "store"}
    assert len(kernels) > 10
    for name in filter(lambda name: name.startswith("algorithms/"), kernels):
        assert imported(SOURCES[name]) <= allowed, name
        assert "store.compiled" not in SOURCES[name], name


def test_private_names_of_networkx_are_in_one_module():
    pattern = (
        r"networkx\S* import .*\b_[a-z]|\bnx\.[\w.]*\b_[a-z]|utils\.backends"
        r"|orig_func|_returns_graph|_atlas|_OK\b|\"backends\"|\"_graph\""
    )
    like_its_classes = {"classes/coreviews.pxi", "classes/filters.pxi"}
    assert having(pattern) == {"_networkx.py", *like_its_classes}


def test_intrinsics_are_in_the_header():
    assert not having(r"__builtin_|__asm__|__attribute__|__int128")
    assert not having(r"^\s*cdef (unsigned )?long (?!long)")  # 32 bits on Windows


def test_plain_chars_are_not_numbers():
    """They are signed on x86-64 and Apple's processors, and unsigned on ARM under Linux."""
    assert not having(r"cdef (const )?char \w+ *(=|$)|<char>")


def test_we_do_not_claim_to_work_without_the_gil():
    assert not having("freethreading_compatible")
    assert "freethreading" not in (PACKAGE.parent / "setup.py").read_text().lower()


def test_wheels_and_tox_cover_the_pythons_that_we_name():
    settings = tomllib.loads((PACKAGE.parent / "pyproject.toml").read_text())
    minors = re.findall(r"Python :: 3\.(\d+)", str(settings["project"]["classifiers"]))
    builds = [f"cp3{minor}{t}-win_amd64" for minor in range(30) for t in ("", "t")]
    wanted = settings["tool"]["cibuildwheel"]["build"]
    built = [name for name in builds if any(fnmatch(name, each) for each in wanted)]
    assert built == [f"cp3{minor}-win_amd64" for minor in minors]
    [listed] = re.findall("env_list.*", (PACKAGE.parent / "tox.ini").read_text())
    assert re.findall(r"py3(\d+)", listed) == minors


def test_ranges_name_their_width():
    assert having(r"np\.arange\(")
    assert not having(r"np\.arange\((?!(?:[^()]|\((?:[^()]|\([^()]*\))*\))*dtype=)")
