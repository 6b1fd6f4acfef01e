"""Import the libraries that only some functions need."""

from importlib import import_module
from importlib.util import find_spec
from typing import Any

__all__ = ["check_installed", "require"]

# The extras that are not named as their library.
EXTRAS = {"pyarrow": "parquet", "pyogrio": "gis", "pyproj": "gis", "pytz": None}


def require(module: str, purpose: str) -> Any:
    try:
        return import_module(module)
    except ImportError as err:
        raise _missing(module.partition(".")[0], purpose) from err


def check_installed(library: str, purpose: str) -> None:
    """For one that only a child process imports."""
    if find_spec(library) is None:
        raise _missing(library, purpose)


def _missing(library: str, purpose: str) -> ImportError:
    extra = EXTRAS.get(library, library)
    package = f"'nx-succinct[{extra}]'" if extra else library
    return ImportError(
        f"{purpose} needs {library}: pip install {package}", name=library
    )
