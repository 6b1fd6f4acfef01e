"""NetworkX graphs in a few bits per edge.

The names in ``__all__`` and the module `arrays` are the public interface. The other
subpackages are private.
"""

from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from nx_succinct import arrays as arrays
    from nx_succinct._api import *  # noqa: F403
    from nx_succinct._natives import *  # noqa: F403
else:
    # Every `import networkx` runs this file to reach `_info`, so it loads nothing yet.
    def __getattr__(name: str) -> object:
        if name.startswith("_") and name != "__all__":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from importlib import import_module

        if name == "arrays":
            return import_module("nx_succinct.arrays")
        public = {
            name: getattr(module, name)
            for module in map(
                import_module, ("nx_succinct._api", "nx_succinct._natives")
            )
            for name in module.__all__
        }
        globals().update(public, __all__=sorted(public))
        if name not in globals():
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__getattr__("__all__"), "__version__", "arrays"]
