"""Sphinx's settings, and the tables that are generated from the source."""

import re
from pathlib import Path

import networkx as nx

import nx_succinct
from nx_succinct._info import FUNCTIONS
from nx_succinct._tags import STRUCTURES, class_of
from nx_succinct.readwrite.registry import DRIVERS
from nx_succinct.suite import EXPECTED_FAILURES

ROOT = Path(__file__).parents[1]

project = "nx-succinct"
author = project_copyright = "The nx-succinct developers"
release = nx_succinct.__version__

extensions = ["myst_parser", "numpydoc", "sphinx.ext.autodoc"]
exclude_patterns = ["_build", "generated"]
default_role = "literal"
autodoc_typehints = "none"
autodoc_inherit_docstrings = False
numpydoc_show_class_members = False
myst_heading_anchors = 3
html_theme_options = {"description": "NetworkX graphs in a few bits per edge"}


def native_table():
    topics = {}
    for name, info in FUNCTIONS.items():
        module = (getattr(nx, name, None) or getattr(nx.community, name)).__module__
        topic = module.removeprefix("networkx.").removeprefix("algorithms.")
        extra = [text.split()[0] for text in info.get("additional_parameters", ())]
        entry = f"`{name}`" + "".join(f" (+ `{word}`)" for word in extra)
        topics.setdefault(topic.split(".")[0].replace("_", " "), []).append(entry)
    rows = [f"| {topic} | {', '.join(topics[topic])} |" for topic in sorted(topics)]
    return "\n".join(["| Topic | Functions |", "|---|---|", *rows, ""])


def structure_table():
    """From the constructors in the source, which take the parts in their saved order."""
    rows = ["| Tag | Class | Parts |", "|---|---|---|"]
    for tag in STRUCTURES:
        kind = class_of(tag)
        folder = ROOT.joinpath(*kind.__module__.split(".")).parent
        pattern = rf"class {kind.__name__}\b.*?def __cinit__\((.*?)\):"
        [(path, found)] = [
            (path, found)
            for path in folder.glob("*.pxi")
            if (found := re.search(pattern, path.read_text("utf-8"), re.DOTALL))
        ]
        words = [
            re.sub(r"=.*| not None", "", part).split() for part in found[1].split(",")
        ]
        parts = ", ".join(part[-1] for part in words[1:] if part)
        where = f"`{kind.__name__}` in `{folder.name}/{path.name}`"
        rows.append(f"| `{tag}` | {where} | {parts} |")
    return "\n".join([*rows, ""])


def format_table():
    rows = ["| Format | `format` | Names | Gives | Written |", "|---|---|---|---|---|"]
    for driver in sorted(DRIVERS.values(), key=lambda driver: driver.title.lower()):
        names = ", ".join(f"`.{suffix}`" for suffix in driver.suffixes.split())
        written = "Yes" * bool(driver.writers)
        cells = driver.title, f"`{driver.name}`", names, driver.summary, written
        rows.append(f"| {' | '.join(cells)} |")
    return "\n".join([*rows, ""])


def expected_table():
    rows = [f"| `{test}` | {reason} |" for test, reason in EXPECTED_FAILURES.items()]
    return "\n".join(["| Test | Depends on |", "|---|---|", *rows, ""])


generated = Path(__file__).parent / "generated"
generated.mkdir(exist_ok=True)
(generated / "native.md").write_text(native_table())
(generated / "structures.md").write_text(structure_table())
(generated / "expected.md").write_text(expected_table())
(generated / "formats.md").write_text(format_table())
