"""Sphinx's settings, and the tables that are generated from the source."""

import gc
import re
import sys
from pathlib import Path

import networkx as nx

import nx_succinct
from nx_succinct._info import FUNCTIONS
from nx_succinct._tags import STRUCTURES, class_of
from nx_succinct.readwrite.registry import DRIVERS
from nx_succinct.suite import EXPECTED_FAILURES

ROOT = Path(__file__).parents[1]
sys.path.append(str(ROOT))  # for docs.gallery
gc.set_threshold(100_000)  # or the collector takes much of the build

project = "nx-succinct"
author = project_copyright = "The nx-succinct developers"
release = nx_succinct.__version__

extensions = ["myst_parser", "numpydoc", "sphinx.ext.autodoc"]
extensions += ["sphinx_copybutton", "sphinx_gallery.gen_gallery"]
exclude_patterns = ["_build", "generated/*.md"]
default_role = "literal"
autodoc_typehints = "none"
autodoc_inherit_docstrings = False
numpydoc_show_class_members = False
myst_heading_anchors = 3
copybutton_exclude = ".gp, .go"  # prompts and output

html_theme = "pydata_sphinx_theme"
html_title = project
html_show_sourcelink = html_copy_source = False
html_static_path = ["static"]
html_css_files = ["manual.css"]
html_theme_options = {"header_links_before_dropdown": 7, "navbar_align": "left"}
html_sidebars = {name: [] for name in ("index", "install", "tutorial", "performance")}

sphinx_gallery_conf = {
    "examples_dirs": "../examples",
    "gallery_dirs": "generated/gallery",
    # That one tells the memory of its process, which here is Sphinx.
    "filename_pattern": r"(?<!unchanged_script)\.py$",
    "within_subsection_order": "docs.gallery.place",
    "reset_modules": ("matplotlib", "docs.gallery.reset"),
    "reset_modules_order": "both",
    "default_thumb_file": str(ROOT / "docs" / "pictures" / "text.png"),
    "capture_repr": (),
    "download_all_examples": False,
    "notebook_extensions": set(),
    "min_reported_time": 60,
    "show_signature": False,
    "write_computation_times": False,
}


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


def for_the_web(app, name, source):
    """Link the examples to the gallery, and drop the blank line that ends a doctest."""
    if not name.startswith("generated/"):
        link = r"{doc}`examples/\1.py <generated/gallery/\1>`"
        text = re.sub(r"`examples/(\w+)\.py`", link, source[0])
        text = text.replace("](../examples)", "](generated/gallery/index.rst)")
        source[0] = re.sub(r"(?m)^\n```$", "```", text)


def setup(app):
    app.connect("source-read", for_the_web)


generated = Path(__file__).parent / "generated"
generated.mkdir(exist_ok=True)
(generated / "native.md").write_text(native_table())
(generated / "structures.md").write_text(structure_table())
(generated / "expected.md").write_text(expected_table())
(generated / "formats.md").write_text(format_table())
