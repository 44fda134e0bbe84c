"""What becomes of the other columns, or fields, beside the hops."""

import re
from collections.abc import Sequence
from itertools import groupby

from pcdp_sat.reading.names import Mark, mark_of
from pcdp_sat.reading.text import one_line
from pcdp_sat.rewriting.grids import Record, readings
from pcdp_sat.rewriting.notes import Hop, Replacements, follows_channel, rises, usual_notes
from pcdp_sat.rewriting.scanning import Span, Text
from pcdp_sat.support.errors import InputError

_OF_THE_BAND = re.compile(r"hz|band|dbm|pll", re.IGNORECASE)
_OF_SLOTS = re.compile(r"slot|time|dwell|frame|index|(?<![a-z])[mu]s(?![a-z])", re.IGNORECASE)


class ColumnNotes:
    def __init__(
        self, text: Text, extents: Sequence[Span], hops: Sequence[Hop], records: Sequence[Record]
    ) -> None:
        self._text, self._extents, self._hops, self._records = text, extents, hops, records
        self._moving: dict[str, dict[Hop, str]] = {}
        self.held: dict[int, int] = {}
        self.remarks: list[str] = []
        for key in dict.fromkeys(key for record in records for key in record):
            self._read(key)

    def _read(self, key: str) -> None:
        text, hops = self._text, self._hops
        words = [text.exact_at(record[key]) if key in record else "" for record in self._records]
        if len(set(words)) == 1:
            return
        name = f"column {int(key) + 1 if key.isdecimal() else repr(one_line(key))}"
        usual = usual_notes(zip(hops, words, strict=True))
        usual = {hop: word for hop, word in usual.items() if word}
        unusual = [i for i, word in enumerate(words) if word != usual.get(hops[i])]
        numbers = {i: min(readings(word)) for i, word in enumerate(words) if readings(word)}
        is_numeric = len(numbers) == len(words)
        is_count = is_numeric and {number - i for i, number in numbers.items()} in ({0}, {1})
        # The slots that repeat the word of an earlier one with the same channel.
        agreeing = len(words) - len(unusual) - len(usual)
        if _OF_SLOTS.search(key) or len(set(usual.values())) < 2:
            moves = False
        elif mark_of(key) is Mark.CHANNELS or _OF_THE_BAND.search(key):
            moves = 2 * len(unusual) <= len(words)
        elif is_count or agreeing < 3 * len(unusual):
            moves = False
        elif agreeing and not self._is_periodic():
            moves = True
        elif is_numeric:  # any column agrees with the channels of a sweep, so its order must tell
            moves = follows_channel(numbers, hops)
        else:
            groups = [word for word, _ in groupby(usual[hop] for hop in sorted(usual))]
            moves = len(groups) == len(set(groups)) < len(words)
        if moves:
            self._moving[key] = usual
            self.remarks.append(f"{name} moves with the channels")
            self.held |= {i: text.line_of(self._extents[i].start) for i in unusual}
        elif not (is_numeric and rises(numbers)) or follows_channel(numbers, hops):
            self.remarks.append(f"{name} stays with the slots")

    def _is_periodic(self) -> bool:
        period = len(set(self._hops))
        return self._hops[period:] == self._hops[:-period]

    def replacements(self, new: Sequence[Hop]) -> Replacements:
        for key, usual in self._moving.items():
            for record, old, hop in zip(self._records, self._hops, new, strict=True):
                if hop != old and hop not in usual:
                    line = self._text.line_of(record[key].start)
                    raise InputError(f"another column of line {line} has nothing for its new value")
                if hop != old:
                    yield record[key], usual[hop]
