"""Take down more attribute dicts than would fit in memory as objects."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from nx_succinct.columns.excerpts import Excerpt, concatenated
from nx_succinct.columns.groups import to_table
from nx_succinct.records.compiled import Collector, Records

__all__ = ["Spool"]

AT_ONCE = 1 << 16  # records


class Spool:
    """Each run of records is packed as a table of its own."""

    def __init__(self) -> None:
        self._runs: list[Excerpt] = []
        self._latest = Collector()

    def extend(self, records: list[Mapping[Any, Any]]) -> None:
        for record in records:
            self._latest.add(record)
        if len(self._latest) >= AT_ONCE:
            self._pack()

    def _pack(self) -> None:
        count = len(self._latest)
        records = Records(count, to_table(self._latest.groups(), count))
        self._runs.append(records.excerpt(np.arange(count, dtype=np.uint32)))
        self._latest = Collector()

    def excerpt(self) -> Excerpt:
        """Of all records. The spool is then empty."""
        self._pack()
        runs, self._runs = self._runs, []
        return concatenated(runs)
