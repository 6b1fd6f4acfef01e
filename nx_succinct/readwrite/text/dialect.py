"""How an edge list separates and quotes its fields. All of it takes linear time."""

import re

__all__ = ["NUMBER", "Row", "Splitter", "find_delimiter"]

Row = tuple[int, list[str]]  # a line's number and its fields

NUMBER = re.compile(r"[+-]?[.,]?[0-9][0-9.,]*([eE][+-]?[0-9]+)?")
QUOTED = r'("[^"]*+(?:""[^"]*+)*+)"'
DELIMITERS = "\t;,|"


class Splitter:
    """A delimiter of None is white space. A dict at the end of a row is one field.

    `csv` is not used, as it cannot trim a bare field and leave a quoted one as it is.
    """

    def __init__(self, delimiter: str | None) -> None:
        self.delimiter = delimiter
        stop = re.escape(delimiter or "")
        patterns = [
            rf"\s*+(?:{QUOTED}(?!\S)|{record}|'([^']*+)'(?!\S)|(\([^()]*+\)(?!\S)|\S++))"
            if delimiter is None
            else rf' *+(?:{QUOTED} *+|{record}|(?!")((?:(?!{stop}).)*+))({stop}|\Z)'
            for record in ("((?!))", r"(\{.*+)")
        ]
        self._patterns = [re.compile(pattern, re.DOTALL) for pattern in patterns]

    def split(self, text: str) -> list[str] | None:
        """A quoted field keeps its opening quote. None if the quotes do not pair up."""
        pattern = self._patterns[text.rstrip().endswith("}")]
        if self.delimiter is None:
            words = pattern.findall(text.rstrip())
            if any(bare[:1] == '"' for *_, bare in words):
                return None
            return [
                _unescaped(quoted) if quoted else record or bare or '"' + single
                for quoted, record, single, bare in words
            ]
        fields, at, text = [], 0, text.rstrip("\r\n")
        while found := pattern.match(text, at):
            quoted, record, bare, stop = found.groups()
            fields.append(_unescaped(quoted) if quoted else (record or bare).strip())
            if not stop:
                return fields
            at = found.end()
        return None


def _unescaped(quoted: str) -> str:
    return '"' + quoted[1:].replace('""', '"') if '""' in quoted else quoted


def find_delimiter(texts: list[str], suffix: str) -> str | None:
    """The delimiter that makes most lines begin with two nodes; None for white space."""
    texts = [
        re.sub(r'"[^"]*+"?|\{.*+|\([^()]*+\)', "x", text.strip(" \r\n"))
        for text in texts
    ]
    scores: dict[str | None, int] = {
        mark: sum(_fit(text.split(mark)) for text in texts) for mark in DELIMITERS
    }
    if suffix not in ("csv", "tsv") or 2 * max(scores.values()) <= len(texts):
        scores[None] = sum(map(_fit_of_words, texts))
    return max(scores, key=scores.__getitem__) if texts else None


def _fit(fields: list[str]) -> int:
    ends = [*filter(None, map(str.strip, fields))][:2]  # a column may be blank
    if len(ends) < 2:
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
