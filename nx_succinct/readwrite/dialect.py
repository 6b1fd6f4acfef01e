"""Work out how an edge list is written: its delimiter, its header and its columns."""

import re
from collections import Counter
from typing import NamedTuple

from nx_succinct.readwrite.cells import MISSING
from nx_succinct.readwrite.parsed import Settings
from nx_succinct.readwrite.source import Source

__all__ = [
    "NUMBER",
    "WORD",
    "Layout",
    "Row",
    "find_delimiter",
    "find_layout",
    "named_ends",
    "split_words",
]

Row = tuple[int, list[str]]  # a line's number and its fields

NUMBER = re.compile(r"[+-]?[.,]?[0-9][0-9.,]*([eE][+-]?[0-9]+)?")
WORD = re.compile(
    r"""\s*(?:"((?:[^"]|"")*+)"(?!\S)|'([^']*)'(?!\S)|(\{.*\})\s*$|(\([^()]*\)(?!\S)|\S+))"""
)
DELIMITERS = "\t;,|"
SOURCES = "source|src|from|origin|start|tail|u"
TARGETS = "target|tgt|dst|dest|destination|to|end|head|v"
AFFIX = "(?:node|vertex|id|name)*"
MOST_TITLES = 8


def split_words(text: str) -> list[str]:
    """Split at white space, but not within quotes, a tuple, or a dict at the end."""
    if '"' not in text and "'" not in text and "{" not in text and "(" not in text:
        return text.split()
    return [
        quoted.replace('""', '"') or single or record or word
        for quoted, single, record, word in WORD.findall(text.rstrip())
    ]


def find_delimiter(texts: list[str], suffix: str) -> str | None:
    """The delimiter that makes most lines begin with two nodes; None for white space."""
    texts = [
        re.sub(r'"[^"]*"|\{.*\}|\([^()]*\)', "x", text.strip(" \r\n")) for text in texts
    ]
    scores: dict[str | None, int] = {
        mark: sum(_fit(text.split(mark)) for text in texts) for mark in DELIMITERS
    }
    if suffix not in (".csv", ".tsv") or 2 * max(scores.values()) <= len(texts):
        scores[None] = sum(map(_fit_of_words, texts))
    return max(scores, key=scores.__getitem__) if texts else None


def _fit(fields: list[str]) -> int:
    fields = [field.strip() for field in fields]
    ends = (fields if fields[0] else fields[1:])[:2]  # an index may come first
    if len(ends) < 2 or not all(ends):
        return 0
    if any(mark in end for end in ends for mark in DELIMITERS):
        return 1
    return 2 if any(" " in end for end in ends) else 3


def _fit_of_words(text: str) -> int:
    words = text.split()
    if len(words) < 2:
        return 0
    odd = words[:2] + [word for word in words[2:] if not NUMBER.fullmatch(word)]
    if any(mark in word for word in odd for mark in DELIMITERS):
        return 1
    mixed = "\t" in text and " " in text.strip()
    return 1 if mixed and not all(map(NUMBER.fullmatch, words[:2])) else 3


class Layout(NamedTuple):
    skipped: int  # rows of title and header
    names: list[str]  # of all columns
    ends: tuple[int, int]  # the columns of the two nodes
    headed: bool


def find_layout(
    source: Source, sample: list[Row], words: bool, settings: Settings
) -> Layout:
    """`words` says that white space is the delimiter, so that a title has many fields."""
    rows = [fields for _, fields in sample]
    header, names = settings.header, None
    skipped = 0 if header is False else _leading(rows, words)
    width = _width(rows[skipped:] or rows)
    if header is True and rows:
        skipped = skipped if skipped and len(rows[skipped - 1]) > 1 else skipped + 1
        names = rows[min(skipped, len(rows)) - 1]
    elif header and header is not True:
        names = list(header)
    elif skipped:
        last = rows[skipped - 1]
        if named_ends(last) or len(last) == width or (len(last) > width and not words):
            names = last
    headed = names is not None
    titled = skipped and not headed and header is None and len(rows[skipped - 1]) > 1
    if titled and not _numeric(rows[-1]):
        source.warn(
            sample[skipped - 1][0], "this is taken for a title; pass `header` to choose"
        )
    if names is None:
        names = ["source", "target", *[""] * (width - 2)]
        third = [row[2] for row in rows[skipped:] if len(row) > 2 and row[2]]
        if width > 2 and 2 * sum(bool(NUMBER.fullmatch(f)) for f in third) >= len(
            third
        ):
            names[2] = "weight"
    ends = _ends(source, names, headed, settings)
    names = [name or f"column{j}" for j, name in enumerate(names, 1)]
    for name, count in Counter(names).items():
        if count > 1:
            line = sample[skipped - 1][0] if skipped else None
            raise source.error(line, f"two columns are named {name!r}; rename one")
    return Layout(skipped, names, ends, headed)


def _numeric(row: list[str]) -> bool:
    return len(row) > 1 and all(map(NUMBER.fullmatch, row[:2]))


def _width(rows: list[list[str]]) -> int:
    """How many fields a row may have."""
    counts = Counter(len(row) for row in rows if len(row) > 1)
    usual = max(sorted(counts), key=counts.__getitem__, default=2)
    # Numbers may be left out at the end of a row, but more words are a name with a space.
    longer = [len(row) for row in rows if all(NUMBER.fullmatch(f) for f in row[usual:])]
    return min(max([usual, *longer]), usual + 1)


def named_ends(row: list[str]) -> tuple[int, int] | None:
    """The columns of the two nodes, if the row names them as headers do."""
    words = [re.sub(r"[\W_]", "", field.lower()) for field in row]
    for first, second in [(SOURCES, TARGETS), ("1|a", "2|b")]:
        affix = AFFIX if first is SOURCES else AFFIX.replace("*", "+")
        u, v = (
            [
                j
                for j, word in enumerate(words)
                if re.fullmatch(f"{affix}(?:{end}){AFFIX}", word)
            ]
            for end in (first, second)
        )
        if u and v:
            return u[0], v[0]
    return None


def _leading(rows: list[list[str]], words: bool) -> int:
    """How many rows come before the edges."""
    body = rows[len(rows) // 2 :]
    width = _width(body)
    numeric = [
        2 * sum(bool(NUMBER.fullmatch(row[j])) for row in body if len(row) > j)
        > len(body)
        for j in range(width)
    ]
    nodes = Counter(field for row in rows for field in set(row[:2]))

    def foreign(row: list[str]) -> bool:
        """Whether the row has no node of any other row."""
        own = rows.count(row)
        fields = row if words and not all(numeric[:2]) else row[:2]
        return all(nodes[f] == own * (f in row[:2]) for f in fields if f)

    for j, row in enumerate(rows[:MOST_TITLES]):
        if _numeric(row):
            break
        ends = named_ends(row)
        # Among nodes named by letters, "u v" is an edge.
        if ends and foreign(row) and (len(row[ends[0]]) > 1 or all(numeric[:2])):
            return j + 1
    for j, row in enumerate(rows[:-1][:MOST_TITLES]):
        unlike = (
            len(row) < 2
            or (words and len(row) > width)
            or any(
                number
                and field
                and not NUMBER.fullmatch(field)
                and field.lower() not in MISSING
                for number, field in zip(numeric, row, strict=False)
            )
        )
        if NUMBER.fullmatch(row[0]) or not (unlike and foreign(row)):
            return j
    return min(max(len(rows) - 1, 0), MOST_TITLES)


def _ends(
    source: Source, names: list[str], headed: bool, settings: Settings
) -> tuple[int, int]:
    usual = (headed and named_ends(names)) or ((0, 1) if names[0] else (1, 2))
    # As in "person1,person2,from,to", where the last two are dates.
    if named_ends(names[:2]) or re.fullmatch(
        r"(?i)(.+)[1a]\n\1[2b]", "\n".join(names[:2])
    ):
        usual = named_ends(names[:2]) or (0, 1)
    ends = []
    for given, default in zip((settings.source, settings.target), usual, strict=True):
        column = (
            names.index(given)
            if given in names
            else default
            if given is None
            else given
        )
        column = (
            int(column) if isinstance(column, str) and column.isdecimal() else column
        )
        if not isinstance(column, int) or not 0 <= column < len(names):
            raise source.error(None, f"there is no column {column!r} among {names}")
        ends.append(column)
    chosen = (settings.source, settings.target) != (None, None)
    if (
        not chosen
        and min(ends) > 1
        and [names[j].lower() for j in ends] != ["source", "target"]
    ):
        source.warn(
            None,
            f"the nodes are taken from the columns {names[ends[0]]!r} and {names[ends[1]]!r}; "
            "pass `source` and `target` to choose",
        )
    if ends[0] == ends[1]:
        raise source.error(None, "`source` and `target` are the same column")
    return ends[0], ends[1]
