"""The comments among a table's values, and which value each is on."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Sequence

from pcdp_sat.rewriting.scanning import Span, Text

_SEPARATOR = re.compile(r"[ \t]*[,;)\]}]")


class Comments:
    def __init__(self, text: Text, hops: Sequence[Span]) -> None:
        """`hops` has the extent of each hop."""
        self.on_hops: dict[int, list[Span]] = defaultdict(list)
        self.in_doubt: set[int] = set()
        """The hops beside a comment that may be on either of two."""
        self.on_several: list[Span] = []
        self._text = text
        self._hops = hops
        start, end = min(hops).start, max(hops).end
        lines = text.lines(text.line_of(start) - 1, text.line_of(end))
        among = text.comments[
            bisect_left(text.comments, (lines.start,)) : bisect_left(text.comments, (lines.end,))
        ]
        if not among:
            return
        self._order = sorted(range(len(hops)), key=hops.__getitem__)
        self._starts = [hops[i].start for i in self._order]
        self._on_line = Counter(map(text.line_of, self._starts))
        self._leading_lines: set[int] = set()
        self._above: dict[int, list[Span]] = defaultdict(list)
        for comment in among:
            self._place(comment)
        # What stands above the first value is a title, unless the second has the like.
        if len(hops) < 2 or self._order[1] not in self._above:
            self._above.pop(self._order[0], None)
        for hop, above in self._above.items():
            self.on_hops[hop][:0] = above

    def _place(self, comment: Span) -> None:
        text, at = self._text, bisect_right(self._starts, comment.start)
        line, last_line = text.line_of(comment.start), text.line_of(comment.end - 1)
        before = self._order[at - 1] if at else None
        after = self._order[at] if at < len(self._order) else None
        if after is not None and text.line_of(self._hops[after].start) > last_line:
            next_on_line = None
        else:
            next_on_line = after
        if before is not None and comment.start < self._hops[before].end:
            self.on_hops[before].append(comment)
        elif before is not None and text.line_of(self._hops[before].end - 1) == line:
            self._place_after(comment, before, next_on_line)
        elif next_on_line is not None:
            self._place_before(comment, next_on_line)
        elif after is not None and self._is_alone(after) and self._follows(comment, after, "{[(-"):
            self._above[after].append(comment)
        elif before is not None and after is not None:
            self.on_several.append(comment)

    def _place_after(self, comment: Span, before: int, after: int | None) -> None:
        text, line = self._text, self._text.line_of(comment.start)
        is_followed_by_separator = _SEPARATOR.match(text.code, comment.end)
        between = text.code_at(Span(self._hops[before].end, comment.start)).strip()
        is_in_element = not between and is_followed_by_separator
        is_like_the_others = self._order[self._rank(before) - 1] in self.on_hops
        if is_in_element or (after is None and self._is_alone(before)):
            self.on_hops[before].append(comment)
        elif after is None:
            is_own = is_like_the_others and line not in self._leading_lines
            (self.on_hops[before] if is_own else self.on_several).append(comment)
        elif line in self._leading_lines:
            self.on_hops[after].append(comment)
        else:
            self.on_hops[before].append(comment)
            self._doubt_unless_line_ends_in_comment(line, before, after)

    def _doubt_unless_line_ends_in_comment(self, line: int, before: int, after: int) -> None:
        end = self._text.lines(line, line).end
        last_comment = self._text.comments[bisect_left(self._text.comments, (end,)) - 1]
        if last_comment.start < self._starts[bisect_left(self._starts, end) - 1]:
            self.in_doubt.update((before, after))

    def _place_before(self, comment: Span, hop: int) -> None:
        """One that stands before the bracket of a row is on the row."""
        if self._follows(comment, hop, "") or self._is_alone(hop) or self._ends_a_list(hop):
            self.on_hops[hop].append(comment)
            self._leading_lines.add(self._text.line_of(comment.end - 1))
        else:
            self.on_several.append(comment)

    def _rank(self, hop: int) -> int:
        return bisect_left(self._starts, self._hops[hop].start)

    def _is_alone(self, hop: int) -> bool:
        return self._on_line[self._text.line_of(self._hops[hop].start)] == 1

    def _follows(self, comment: Span, hop: int, marks: str) -> bool:
        """Is there nothing but such marks between them, or else a record that opens with one?"""
        between = self._text.code_at(Span(comment.end, self._hops[hop].start)).strip()
        return not between or between[0] in marks

    def _ends_a_list(self, hop: int) -> bool:
        if (following := self._rank(hop) + 1) == len(self._starts):
            return True
        gap = self._text.code_at(Span(self._hops[hop].end, self._starts[following]))
        return any(closer in gap for closer in ")]}")
