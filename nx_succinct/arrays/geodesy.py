"""Longitudes and latitudes, on the sphere that OSMnx takes the Earth for."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct._extras import require

__all__ = ["EARTH_RADIUS", "LONGITUDES", "cartesian", "great_circle", "is_geographic"]

EARTH_RADIUS = 6_371_009  # metres
LONGITUDES = {"epsg:4326", "wgs84", "ogc:crs84"}  # known without pyproj


def cartesian(x: NDArray[Any], y: NDArray[Any], degrees: bool) -> NDArray[np.float64]:
    """On the unit sphere, the nearest by a chord is the nearest by an arc."""
    if not degrees:
        return np.column_stack([x, y])
    x, y = np.radians(x), np.radians(y)
    return np.column_stack([np.cos(y) * np.cos(x), np.cos(y) * np.sin(x), np.sin(y)])


def is_geographic(crs: Any) -> bool:
    if crs is None:
        return False
    if hasattr(crs, "is_geographic"):
        return bool(crs.is_geographic)
    if str(crs).lower() in LONGITUDES or crs == 4326:
        return True
    return bool(require("pyproj", f"the CRS {crs!r:.40}").CRS(crs).is_geographic)


def great_circle(starts: NDArray[Any], stops: NDArray[Any]) -> NDArray[np.float64]:
    """By the haversine formula, between rows of latitude and longitude in degrees."""
    (north, east), (to_north, to_east) = (
        np.radians(np.ascontiguousarray(p.T)) for p in (starts, stops)
    )
    along = np.sin((to_north - north) / 2) ** 2
    across = np.cos(north) * np.cos(to_north) * np.sin((to_east - east) / 2) ** 2
    return 2 * np.arcsin(np.sqrt(np.minimum(along + across, 1))) * EARTH_RADIUS
