"""The tokens of a file, and what can be told from them with no grammar."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Container, Sequence
from functools import cached_property

from pcdp_sat.reading.candidates import Change
from pcdp_sat.reading.source.changes import change_at
from pcdp_sat.reading.source.tokens import is_word, matching_brackets, tokenize

Block = tuple[int, int]

_NO_TYPES = ("do", "then", "else", "del", "delete")


class Code:
    def __init__(self, text: str, lines: Sequence[int] = ()) -> None:
        """`lines` gives the line in the file for each line of the text, if they differ."""
        self.tokens = self._as_written = tokenize(text)
        if lines:
            self.tokens = [token._replace(line=lines[token.line - 1]) for token in self.tokens]
        self.closes = matching_brackets(self.tokens)

    def text(self, at: int) -> str:
        return self.tokens[at].text if 0 <= at < len(self.tokens) else ""

    def starts_line(self, at: int) -> bool:
        return (
            0 < at < len(self.tokens) and self._as_written[at].line > self._as_written[at - 1].line
        )

    def joined(self, start: int, end: int) -> str:
        """The tokens as text, with only the spaces and the line breaks that matter."""
        parts: list[str] = []
        for at in range(max(start, 0), min(end, len(self.tokens))):
            if parts and self.starts_line(at):
                parts.append("\n")
            elif parts and is_word(self.text(at)) and parts[-1][-1].isalnum():
                parts.append(" ")
            parts.append(self.text(at)[:80])
        return "".join(parts)

    def block_of(self, at: int) -> Block:
        """The part of the file in which the name at this place means the same thing."""
        return self._blocks[at] if self._is_declared_at(at) else (0, len(self.tokens))

    def gravest_change(self, name: str, block: Block, definitions: Container[int]) -> Change | None:
        mentions = self._mentions.get(name, [])
        return Change.gravest(
            change_at(self.tokens, self.closes, at)
            for at in mentions[bisect_left(mentions, block[0]) : bisect_left(mentions, block[1])]
            if not (at in definitions or self._is_declared_at(at) or self.text(at + 1) == ":")
        )

    def _is_declared_at(self, at: int) -> bool:
        before = self.text(at - 1)
        is_typed = before == ">" or self.text(at - 2) + before == "[]"
        follows_type = is_typed or (is_word(before) and before not in _NO_TYPES)
        return follows_type and not self.starts_line(at)

    @cached_property
    def _mentions(self) -> dict[str, list[int]]:
        mentions = defaultdict(list)
        for at, token in enumerate(self.tokens):
            if is_word(token.text):
                mentions[token.text].append(at)
        return mentions

    @cached_property
    def _blocks(self) -> list[Block]:
        """For each token, the innermost braces around it."""
        blocks = []
        around = [(0, len(self.tokens))]
        for at, token in enumerate(self.tokens):
            while at > around[-1][1]:
                around.pop()
            blocks.append(around[-1])
            if token.text == "{" and at in self.closes:
                around.append((at, self.closes[at]))
        return blocks
