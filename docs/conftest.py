"""Make the doctest of a page run its commands too."""

import pytest

from docs import pages

collect_ignore = ["_build", "generated", "conf.py"]


@pytest.fixture(autouse=True)
def _whole_page(request, tmp_path, doctest_namespace, monkeypatch):
    if request.path.suffix == ".md":
        text = request.path.read_text("utf-8")
        pages.download(text, tmp_path)
        request.node.dtest.examples = pages.steps(text)
        doctest_namespace["shell"] = pages.shell
        if "import matplotlib" in text:
            from matplotlib import pyplot

            pyplot.switch_backend("Agg")
            monkeypatch.setattr(pyplot, "show", pyplot.close)
