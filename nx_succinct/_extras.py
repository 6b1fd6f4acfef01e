"""Import the libraries that only some functions need."""

from importlib import import_module
from typing import Any

__all__ = ["require"]


EXTRAS = {"pyarrow": "parquet", "pyproj": "osm"}  # those not named as their library


def require(module: str, purpose: str) -> Any:
    library = module.partition(".")[0]
    extra = EXTRAS.get(library, library)
    try:
        return import_module(module)
    except ImportError as err:
        raise ImportError(
            f"{purpose} needs {library}: pip install 'nx-succinct[{extra}]'",
            name=library,
        ) from err
