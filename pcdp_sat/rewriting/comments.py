"""The comments among a table's values, and which value each is on."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Sequence

from pcdp_sat.rewriting.scanning import Span, Text

_SEPARATOR = re.compile(r"[ \t]*[,;)\]}]")
_CODE = re.compile(r"\S|\Z")


class Comments:
    """Inside, a hop is known by its rank in the file, which need not be its slot."""

    def __init__(self, text: Text, hops: Sequence[Span]) -> None:
        """`hops` has the extent of each hop."""
        self.on_several: list[Span] = []
        self.is_in_doubt = False
        """Could the comments be on the values above them, as well as on those below?"""
        self._text = text
        among = self._among(min(hops), max(hops))
        order = sorted(range(len(hops)), key=hops.__getitem__) if among else []
        self._hops = [hops[i] for i in order]
        self._on_line = Counter(text.line_of(hop.start) for hop in self._hops)
        self._on: dict[int, list[Span]] = defaultdict(list)
        self._or_on: dict[int, list[int]] = defaultdict(list)
        self._leading_lines: set[int] = set()
        self._own_lines: dict[int, list[Span]] = defaultdict(list)
        """The comments that have a line to themselves, by the rank of the hop after them."""
        for comment in among:
            self._place(comment)
        self._place_own_lines()
        self.on_hops = {order[rank]: sorted(spans) for rank, spans in self._on.items()}
        self.all = [*self.on_several, *(span for spans in self._on.values() for span in spans)]
        self.or_on = {order[rank]: [order[r] for r in ranks] for rank, ranks in self._or_on.items()}
        """For a hop, the neighbours that one of its comments may be on instead."""

    def _among(self, first: Span, last: Span) -> list[Span]:
        """With those between the code above the first value's line, and that below the last's."""
        text = self._text
        line, last_line = text.line_of(first.start), text.line_of(last.end - 1)
        above = text.code[: text.lines(line, line).start].rstrip()
        opened = text.code_at(Span(text.lines(line, line).start, first.start))
        self._is_open_above = above.endswith((*"{[(:",)) and "=" not in opened.partition("{")[0]
        start = len(above) if self._is_open_above else text.lines(line - 1, line).start
        below = _CODE.search(text.code, text.lines(last_line, last_line).end)
        assert below
        low, high = (bisect_left(text.comments, (at,)) for at in (start, below.start()))
        return text.comments[low:high]

    def _place(self, comment: Span) -> None:
        text, after = self._text, bisect_right(self._hops, comment)
        line, last_line = text.line_of(comment.start), text.line_of(comment.end - 1)
        is_last = after == len(self._hops) or text.line_of(self._hops[after].start) > last_line
        if after and comment.start < self._hops[after - 1].end:
            self._on[after - 1].append(comment)
        elif after and text.line_of(self._hops[after - 1].end - 1) == line:
            self._place_after(comment, after - 1, is_last)
        elif not is_last:
            self._place_before(comment, after)
        else:
            self._own_lines[after].append(comment)

    def _place_after(self, comment: Span, rank: int, is_last_on_line: bool) -> None:
        text, line = self._text, self._text.line_of(comment.start)
        between = text.code_at(Span(self._hops[rank].end, comment.start)).strip()
        is_in_element = not between and _SEPARATOR.match(text.code, comment.end)
        is_leading = line in self._leading_lines
        if is_in_element or (is_last_on_line and self._is_alone(rank)):
            self._on[rank].append(comment)
        elif is_last_on_line:
            is_like_the_others = rank - 1 in self._on and not is_leading
            (self._on[rank] if is_like_the_others else self.on_several).append(comment)
        elif is_leading:
            self._on[rank + 1].append(comment)
        else:
            self._on[rank].append(comment)
            self._or_on[rank].append(rank + 1)

    def _place_before(self, comment: Span, rank: int) -> None:
        """One that stands before the bracket of a row is on the row."""
        text, hop = self._text, self._hops[rank]
        gap = Span(hop.end, self._hops[rank + 1].start) if self._hops[rank + 1 : rank + 2] else None
        has_own_brackets = not gap or re.search(r"[)\]}]", text.code_at(gap))
        is_next = not text.code_at(Span(comment.end, hop.start)).strip()
        if is_next or has_own_brackets or self._is_alone(rank):
            self._on[rank].append(comment)
            self._leading_lines.add(text.line_of(comment.end - 1))
        else:
            self.on_several.append(comment)

    def _place_own_lines(self) -> None:
        """If most values have one, the two ends of the table show whether it is above or below."""
        count, lines = len(self._hops), self._own_lines
        is_dense = 2 * len(lines) > count > 1
        is_above, is_below = (is_dense and end in lines for end in (0, count))
        self.is_in_doubt = is_dense and is_above == is_below
        for after, comments in lines.items():
            if (after == 0 and not (is_above or self._is_open_above)) or (
                after == count and not is_below
            ):
                continue  # a title, or what follows the table
            rank = after - 1 if is_below and after and not is_above else min(after, count - 1)
            if not self._is_alone(rank):
                self.on_several += comments
                continue
            self._on[rank] += comments
            if is_above == is_below and 0 < after < count:
                self._or_on[rank].append(after - 1)

    def _is_alone(self, rank: int) -> bool:
        return self._on_line[self._text.line_of(self._hops[rank].start)] == 1
