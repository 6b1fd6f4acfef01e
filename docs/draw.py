"""Draw the manual's pictures: ``python -m docs.draw [performance] [tutorial] [others]``.

The plot comes from the first table of performance.md, and the tutorial's pictures from the
tutorial's code. They are kept in docs/pictures, so that the pages show them unbuilt too.
"""

import contextlib
import re
import runpy
import sys
import tempfile
from unittest.mock import patch

from docs import pages

PICTURES = pages.DOCS / "pictures"
COLUMNS = "Script", "NetworkX, s", "Ours, s", "NetworkX, MB", "Ours, MB"


def scripts():
    """From the first table of performance.md: each script's name and its four figures."""
    text = (pages.DOCS / "performance.md").read_text("utf-8")
    table = re.search(r"(?m)(^\|.*\n)+", text)[0]
    header, _, *rows = (
        [cell.strip() for cell in line.strip("|").split("|")]
        for line in table.splitlines()
    )
    chosen = ([row[header.index(name)] for name in COLUMNS] for row in rows)
    return {name: [float(x.replace(",", "")) for x in rest] for name, *rest in chosen}


def performance(plt):
    figures = scripts()
    figure, both = plt.subplots(
        1, 2, sharey=True, figsize=(8, 3.4), layout="constrained"
    )
    for axes, title, k in zip(both, ("Time", "Peak memory"), (0, 2), strict=True):
        shares = [100 * row[k + 1] / row[k] for row in figures.values()]
        axes.barh(list(figures), 100, color="0.88", label="NetworkX")
        ours = axes.barh(list(figures), shares, height=0.55, label="nx-succinct")
        axes.bar_label(ours, fmt="{:.0f}%", padding=3)
        axes.set(title=title, xticks=[], xlim=(0, max(100, *shares) + 15))
        axes.spines[:].set_visible(False)
        axes.tick_params(left=False)
    axes.invert_yaxis()
    figure.legend(
        *axes.get_legend_handles_labels(), loc="outside lower center", ncols=2
    )
    # By which a test tells whether the picture is that of the table.
    figure.savefig(PICTURES / "scripts.png", metadata={"Comment": repr(figures)})


def tutorial(plt):
    """Each ``plt.show()`` makes the page's next picture."""
    text = (pages.DOCS / "tutorial.md").read_text("utf-8")
    names = iter(re.findall(r"!\[.*\]\(pictures/(.*)\)", text))

    def show():
        plt.savefig(PICTURES / next(names), bbox_inches="tight", dpi=120)
        plt.close()

    with (
        tempfile.TemporaryDirectory() as folder,
        contextlib.chdir(folder),
        patch.object(plt, "show", show),
    ):
        pages.download(text, folder)
        variables = {"shell": pages.shell}
        for step in pages.steps(text):
            exec(step.source, variables)


def others(plt):
    with patch.object(plt, "show", lambda: plt.savefig(PICTURES / "mesh.png")):
        runpy.run_path(pages.DOCS.parent / "examples" / "draw_mesh.py")
    figure = plt.figure(figsize=(4, 2.8), facecolor="0.93")  # an example without a plot
    figure.text(
        0.5, 0.5, ">>> _", size=44, family="monospace", color="0.45", ha="center"
    )
    figure.savefig(PICTURES / "text.png")


if __name__ == "__main__":
    from matplotlib import pyplot

    pyplot.switch_backend("Agg")
    parts = {part.__name__: part for part in (performance, tutorial, others)}
    for name in sys.argv[1:] or parts:
        parts[name](pyplot)
        pyplot.close("all")
