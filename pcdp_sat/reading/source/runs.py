"""A syntax tree with a node for each number of a long table would take too much time and memory.

So each long run of plain literals is replaced by a name before the text is parsed.
"""

import re
from functools import lru_cache

_NAME = "pcdp_run_"
_LITERAL = r"-?(?:0x[\da-fA-F]{1,15}|(?:0|[1-9]\d{0,17})(?:\.\d{1,15})?)"
# A run that starts inside a line stays on it, because it may be in a comment.
_RUN = re.compile(
    rf"^[ \t]*+(?=[-\d])(?P<lines>(?:\s*+{_LITERAL}[ \t]*+,){{32,4096}}+)"
    rf"|(?:(?<=[\[{{(,])|^[ \t]*+)(?P<line>(?:[ \t]*+{_LITERAL}[ \t]*+,){{32,4096}}+)",
    re.MULTILINE | re.ASCII,
)


@lru_cache(maxsize=1 << 16)
def _number(word: str) -> int | float:
    return float(word) if "." in word else int(word, 0)


class Runs:
    def __init__(self, text: str) -> None:
        self._values: dict[str, list[int | float]] = {}
        self.text = text if _NAME in text else _RUN.sub(self._replaced, text)
        """Its lines have kept their numbers."""

    def _replaced(self, match: re.Match[str]) -> str:
        run = match["lines"] or match["line"]
        name = f"{_NAME}{len(self._values)}"
        self._values[name] = [_number(word.strip()) for word in run[:-1].split(",")]
        return match[0].removesuffix(run) + f"{name}," + "\n" * run.count("\n")

    def named(self, name: str) -> list[int | float] | None:
        return self._values.get(name)
