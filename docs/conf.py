"""Sphinx's settings, and the generated table of native functions."""

from pathlib import Path

import networkx as nx

import nx_succinct
from nx_succinct._info import FUNCTIONS

project = "nx-succinct"
author = project_copyright = "The nx-succinct developers"
release = nx_succinct.__version__

extensions = ["myst_parser", "numpydoc", "sphinx.ext.autodoc"]
exclude_patterns = ["_build", "generated"]
default_role = "literal"
autodoc_typehints = "none"
autodoc_inherit_docstrings = False
numpydoc_show_class_members = False
myst_heading_anchors = 2
html_theme_options = {"description": "NetworkX graphs in a few bits per edge"}


def native_table():
    topics = {}
    for name, info in FUNCTIONS.items():
        module = nx.utils.backends._registered_algorithms[name].__module__
        topic = module.removeprefix("networkx.").removeprefix("algorithms.")
        extra = [text.split()[0] for text in info.get("additional_parameters", ())]
        entry = f"`{name}`" + "".join(f" (+ `{word}`)" for word in extra)
        topics.setdefault(topic.split(".")[0].replace("_", " "), []).append(entry)
    rows = [f"| {topic} | {', '.join(topics[topic])} |" for topic in sorted(topics)]
    return "\n".join(["| Topic | Functions |", "|---|---|", *rows, ""])


generated = Path(__file__).parent / "generated"
generated.mkdir(exist_ok=True)
(generated / "native.md").write_text(native_table())
