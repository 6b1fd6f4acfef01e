"""Import the libraries that only some functions need."""

from importlib import import_module
from typing import Any

__all__ = ["require"]


def require(module: str, purpose: str) -> Any:
    extra = module.partition(".")[0]
    try:
        return import_module(module)
    except ImportError as err:
        raise ImportError(
            f"{purpose} needs {extra}: pip install 'nx-succinct[{extra}]'", name=extra
        ) from err
