"""Follow a page of the manual as its reader does.

A line that begins with ``$`` is a command, and becomes a step of the page's doctest. The
files that the page offers for download lie in the working folder. Sizes in a command's
output may differ from the page's.
"""

import contextlib
import doctest
import io
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from nx_succinct.cli import main

DOCS = Path(__file__).parent
# A number before its unit, and the two columns of a report.
SIZES = re.compile(r"[\d,]+(?= MB| bytes)|(?<=\w)  +[\d,]+  +[\d.-]+$", re.MULTILINE)


def shell(line):
    """Run a command of ours or a script, and print what a terminal would show."""
    program, *arguments = shlex.split(line)
    if program == "nx-succinct" and arguments[0] != "run":
        with (  # in this process, which saves the imports
            contextlib.redirect_stdout(io.StringIO()) as shown,
            contextlib.redirect_stderr(shown),
        ):
            status, text = main(arguments), shown.getvalue()
    else:
        start = {"python": [], "nx-succinct": ["-m", "nx_succinct"]}[program]
        done = subprocess.run(
            [sys.executable, *start, *arguments],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        status, text = done.returncode, done.stdout
    assert status == 0, text
    print(text, end="")


def steps(text):
    """The page's code and commands, as examples of doctest."""
    text = re.sub(r"(?m)^\$ (.*)", lambda found: f">>> shell({found[1]!r})", text)
    examples = doctest.DocTestParser().get_examples(re.sub("(?m)^```$", "", text))
    for example in examples:
        example.options[doctest.ELLIPSIS] = True
        if example.source.startswith("shell("):
            example.want = SIZES.sub("...", example.want)
    return examples


def download(text, folder):
    for target in re.findall(r"\]\((\.\./examples/[^)]*)\)", text):
        shutil.copy(DOCS / target, folder)
