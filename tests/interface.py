"""Describe the public interface as data.

``python -m tests.interface FILE`` writes that down, to pin a release.
"""

import inspect
import json
import sys
from argparse import _SubParsersAction
from pathlib import Path

import nx_succinct as nxs
from nx_succinct.cli import _parser


def parameters(function):
    """Each one's name, kind and default. Exceptions have no signature."""
    if isinstance(function, type) and inspect.isfunction(function.__new__):
        # The nearest of these counts. Debian 12's Python 3.11.2 would pass over `__init__`.
        function = next(
            getattr(base, name).__get__(function)
            for base in function.__mro__
            for name in ("__new__", "__init__")
            if name in vars(base)
        )
    try:
        listed = inspect.signature(function).parameters.values()
    except ValueError:
        return []
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in listed
    ]


def own_members(kind):
    """What a class adds to NetworkX's and Python's, whose members vary by version."""
    return {
        name
        for base in kind.__mro__
        if base.__module__.startswith("nx_succinct")
        for name in (*vars(base), *inspect.get_annotations(base))
        if not name.startswith("_") and not name.endswith("_factory")
    }


def library():
    """From each dotted name to its parameters, or None if it is not to be called."""
    found = {}
    for name in nxs.__all__:
        public = getattr(nxs, name)
        found[name] = parameters(public)
        for member in sorted(own_members(public)) if isinstance(public, type) else ():
            value = getattr(public, member, None)
            found[f"{name}.{member}"] = parameters(value) if callable(value) else None
    for name in nxs.arrays.__all__:
        found[f"arrays.{name}"] = parameters(getattr(nxs.arrays, name))
    return found


def bases():
    return {
        name: [base.__name__ for base in kind.__mro__[1:-1]]
        for name in nxs.__all__
        if isinstance(kind := getattr(nxs, name), type)
    }


def command(parser=None, name="nx-succinct"):
    """For each command, its positional arguments and its flags."""
    found = {name: {"positional": [], "flags": {}}}
    for action in (parser or _parser())._actions:
        if isinstance(action, _SubParsersAction):
            for word, sub in action.choices.items():
                found |= command(sub, f"{name} {word}")
        elif not action.option_strings:
            found[name]["positional"].append(action.nargs)
        for flag in action.option_strings:
            found[name]["flags"][flag] = {
                "values": action.nargs,
                "required": action.required,
                "choices": action.choices and list(action.choices),
            }
    return found


if __name__ == "__main__":
    parts = {"library": library(), "bases": bases(), "command": command()}
    entries = ",\n".join(
        f'"{part}": {{\n'
        + ",\n".join(f"  {json.dumps(k)}: {json.dumps(v)}" for k, v in items.items())
        + "\n}"
        for part, items in parts.items()
    )
    Path(sys.argv[1]).write_text(f"{{\n{entries}\n}}\n")
