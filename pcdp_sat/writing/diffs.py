"""What an edit does to a file, as a unified diff."""

import difflib
import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from pcdp_sat.designs.source import Edit
from pcdp_sat.support.unicode import exact_text

_Opcode = tuple[str, int, int, int, int]


class _LineForLine(difflib.SequenceMatcher[bytes]):
    """The lines of a table are so alike that a search for moved ones is slow, and misleads.

    So the lines are paired in order from the end, since only a header above may grow or shrink.
    """

    def __init__(self, old: Sequence[bytes], new: Sequence[bytes]) -> None:
        self._old, self._new = old, new

    def get_opcodes(self) -> list[_Opcode]:  # type: ignore[override]
        old, new = self._old, self._new
        same = next((i for i, (a, b) in enumerate(zip(old, new, strict=False)) if a != b), 0)
        grown = len(new) - len(old)
        i, j = same + max(-grown, 0), same + max(grown, 0)
        opcodes = [("equal", 0, same, 0, same)] if same else []
        if grown:
            opcodes.append(("replace", same, i, same, j))
        for is_equal, lines in groupby(a == b for a, b in zip(old[i:], new[j:], strict=True)):
            count = len(list(lines))
            opcodes.append(("equal" if is_equal else "replace", i, i + count, j, j + count))
            i, j = i + count, j + count
        return opcodes


def unified_diff(edit: Edit) -> bytes:
    """`patch -p0` applies it. UTF-16 and UTF-32, which that does not take, are shown as UTF-8."""
    if edit.new == edit.old:
        return b""
    old, new = _lines(edit.old), _lines(edit.new)
    name = edit.path.encode(errors="surrogateescape")
    ending = b"\t\n" if b" " in name else b"\n"
    pieces = [b"--- " + name + ending, b"+++ " + name + ending]
    for hunk in _LineForLine(old, new).get_grouped_opcodes():
        (_, i, _, j, _), (_, _, i_end, _, j_end) = hunk[0], hunk[-1]
        pieces.append(f"@@ -{i + 1},{i_end - i} +{j + 1},{j_end - j} @@\n".encode())
        for tag, i, i_end, j, j_end in hunk:
            if tag == "equal":
                pieces += _marked(b" ", old[i:i_end])
            else:
                pieces += [*_marked(b"-", old[i:i_end]), *_marked(b"+", new[j:j_end])]
    return b"".join(pieces)


def _lines(data: bytes) -> list[bytes]:
    text, encoding = exact_text(data)
    if encoding.startswith(("utf-16", "utf-32")):
        data = text.encode()
    return re.findall(rb"[^\n]*\n|[^\n]+", data)


def _marked(mark: bytes, lines: Sequence[bytes]) -> Iterator[bytes]:
    for line in lines:
        yield mark + line + (b"" if line.endswith(b"\n") else b"\n\\ No newline at end of file\n")
