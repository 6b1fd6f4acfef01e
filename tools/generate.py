"""Write the two modules that follow from the functions declared ``@native``.

Run it as ``python -m tools.generate``.
"""

import pkgutil
from importlib import import_module
from pathlib import Path

PACKAGE = Path(__file__).parents[1] / "nx_succinct"
NOTE = (
    "Written by ``python -m tools.generate``, from the functions declared ``@native``."
)

INFO = '''"""What NetworkX is told about the backend.

Every ``import networkx`` on the machine loads this, so it imports nothing.
{note}
"""

FUNCTIONS: dict[str, dict[str, dict[str, str]]] = {{
{functions}}}


def get_info() -> dict[str, object]:
    return {{
        "backend_name": "succinct",
        "project": "nx-succinct",
        "package": "nx_succinct",
        "short_summary": "Graphs in a few bits per edge, queried while compressed.",
        "default_config": {{
            "n_jobs": -1,
            "pool_bytes": 48_000_000,
            "auto_index_bytes": 250_000_000,
        }},
        "functions": FUNCTIONS,
    }}
'''

NATIVES = '''"""The native functions, as part of the public interface.

{note}
"""

{imports}
__all__ = [
{names}]
'''


def declared() -> dict:
    for folder in ("algorithms", "convert", "readwrite"):
        package = import_module(f"nx_succinct.{folder}")
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            import_module(module.name)
    return dict(sorted(import_module("nx_succinct.algorithms.registry").NATIVE.items()))


def entry(name: str, additions: dict[str, str]) -> str:
    if not additions:
        return f'    "{name}": {{}},\n'
    lines = "".join(
        f'            "{parameter}": (\n                "{text}"\n            ),\n'
        for parameter, text in additions.items()
    )
    opening = f'    "{name}": {{\n        "additional_parameters": {{\n'
    return f"{opening}{lines}        }},\n    }},\n"


def listed(names: list[str], quote: str = "") -> str:
    return "".join(f"    {quote}{name}{quote},\n" for name in names)


def generated() -> dict[Path, str]:
    natives, modules = declared(), {}
    for name, native in natives.items():
        modules.setdefault(native.function.__module__, []).append(name)
    functions = "".join(entry(name, n.additions) for name, n in natives.items())
    imports = "".join(
        f"from {module} import (\n{listed(names)})\n"
        for module, names in sorted(modules.items())
    )
    return {
        PACKAGE / "_info.py": INFO.format(note=NOTE, functions=functions),
        PACKAGE / "_natives.py": NATIVES.format(
            note=NOTE, imports=imports, names=listed(list(natives), '"')
        ),
    }


if __name__ == "__main__":
    for path, text in generated().items():
        path.write_text(text, "utf-8", newline="\n")
