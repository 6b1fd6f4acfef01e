"""The types that a file holds as a few plain values each, and so without pickle.

They are known by their names, so that saving imports no library. What makes one is given
whatever a file says, and must be safe with that.
"""

import datetime as dt
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple
from uuid import UUID
from zoneinfo import ZoneInfo

import numpy as np

from nx_succinct._extras import require
from nx_succinct.columns.shapely_copies import GEOMETRY_MAKERS

__all__ = ["LIBRARIES", "MAKERS", "taken_apart"]

LIBRARIES = ("shapely", "pandas", "pyproj", "pytz")


class ValueType(NamedTuple):
    package: str
    parts: Callable[[Any], tuple[Any, ...]]
    make: Callable[..., Any]


def _clock_parts(clock: Any) -> tuple[Any, ...]:
    return clock.replace(tzinfo=None).isoformat(), clock.fold, clock.tzinfo


def _clock(kind: Any) -> Callable[..., Any]:
    return lambda text, fold, zone: kind.fromisoformat(text).replace(
        fold=fold, tzinfo=zone
    )


def _pandas() -> Any:
    return require("pandas", "a graph with pandas's times")


def _timestamp(moment: np.datetime64, zone: dt.tzinfo | None) -> Any:
    stamp = _pandas().Timestamp(np.datetime64(moment))
    return stamp if zone is None else stamp.tz_localize(dt.UTC).tz_convert(zone)


def _pytz_parts(zone: Any) -> tuple[Any, ...]:
    function, arguments = zone.__reduce__()
    return function.__name__, *arguments


def _pytz(function: str, *arguments: Any) -> Any:
    if function not in ("_p", "_UTC", "FixedOffset"):  # which its own pickles call
        raise ValueError("a time zone is malformed")
    return getattr(require("pytz", "a graph with its time zones"), function)(*arguments)


TYPES = {
    "complex": ValueType(
        "builtins", lambda z: (z.real, z.imag), lambda x, y: complex(float(x), float(y))
    ),
    "bytearray": ValueType(
        "builtins", lambda b: (bytes(b),), lambda data: bytearray(memoryview(data))
    ),
    "Fraction": ValueType(
        "fractions", Fraction.as_integer_ratio, lambda p, q: Fraction(int(p), int(q))
    ),
    "Decimal": ValueType("decimal", lambda d: (str(d),), lambda t: Decimal(str(t))),
    "UUID": ValueType("uuid", lambda u: (u.int,), lambda number: UUID(int=number)),
    "date": ValueType("datetime", lambda d: (d.toordinal(),), dt.date.fromordinal),
    "time": ValueType("datetime", _clock_parts, _clock(dt.time)),
    "datetime": ValueType("datetime", _clock_parts, _clock(dt.datetime)),
    "timedelta": ValueType(
        "datetime", lambda d: (d.days, d.seconds, d.microseconds), dt.timedelta
    ),
    "timezone": ValueType("datetime", lambda z: z.__getinitargs__(), dt.timezone),
    "ZoneInfo": ValueType("zoneinfo", lambda z: (z.key,), ZoneInfo),
    "BaseTzInfo": ValueType("pytz", _pytz_parts, _pytz),
    "Timestamp": ValueType("pandas", lambda t: (t.asm8, t.tzinfo), _timestamp),
    "Timedelta": ValueType(
        "pandas", lambda d: (d.asm8,), lambda d: _pandas().Timedelta(np.timedelta64(d))
    ),
    "NaTType": ValueType("pandas", lambda _: (), lambda: _pandas().NaT),
    "CRS": ValueType(
        "pyproj",
        lambda crs: (crs.srs,),
        lambda text: require("pyproj", "a graph with a CRS").CRS(str(text)),
    ),
}
MAKERS = {name: kind.make for name, kind in TYPES.items()} | GEOMETRY_MAKERS


def taken_apart(value: Any) -> list[Any] | None:
    """The name of one of `MAKERS`, and the values of which that makes it."""
    name = _name(type(value))  # type: ignore[arg-type]
    if name is None or (name == "ZoneInfo" and value.key is None):  # from a file
        return None
    return [name, *TYPES[name].parts(value)]


@lru_cache(256)
def _name(kind: type) -> str | None:
    package, name = str(kind.__module__).partition(".")[0], kind.__name__
    if package == "pytz" and issubclass(
        kind, dt.tzinfo
    ):  # it has a class for each zone
        name = "BaseTzInfo"
    return name if name in TYPES and TYPES[name].package == package else None
