"""What neither the doctests nor Sphinx would notice."""

import re

import pytest
from PIL import Image

from docs import draw, pages

README = pages.DOCS.parent / "README.md"


def test_the_plot_is_that_of_the_table():
    with Image.open(draw.PICTURES / "scripts.png") as picture:
        drawn = picture.info["Comment"]
    assert drawn == repr(draw.scripts()), "run python -m docs.draw performance"


def test_the_links_of_the_readme_resolve():
    links = re.findall(r"\]\(([^)#]+)#?([^)]*)\)", README.read_text("utf-8"))
    assert links
    for path, anchor in links:
        assert (README.parent / path).exists()
        if anchor:
            titles = re.findall(
                "(?m)^#+ (.*)", (README.parent / path).read_text("utf-8")
            )
            words = (re.sub(r"[^\w -]", "", title.lower()) for title in titles)
            assert anchor in [title.replace(" ", "-") for title in words]


def test_pages_with_commands_are_doctests():
    """pytest passes over a page without Python."""
    texts = [page.read_text("utf-8") for page in pages.DOCS.glob("*.md")]
    with_commands = [text for text in texts if "\n$ " in text]
    assert with_commands and all("\n>>> " in text for text in with_commands)


def test_a_command_that_fails_fails_its_page(tmp_path):
    with pytest.raises(AssertionError, match=r"none\.nxs"):
        pages.shell(f"nx-succinct info '{tmp_path / 'none.nxs'}'")
