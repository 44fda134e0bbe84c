"""What an edit does to a file, as a unified diff."""

import difflib
import os
import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path

from pcdp_sat.designs.source import Edit
from pcdp_sat.support.unicode import exact_text

_Opcode = tuple[str, int, int, int, int]
_NEEDS_QUOTES = re.compile(rb'[\0-\37"\\]|^ | $')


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
    """Write an edit for `patch -p0` or `git apply`. They take no UTF-16, so that shows as UTF-8."""
    if edit.new == edit.old:
        return b""
    old, new = _lines(edit.old), _lines(edit.new)
    name = _name_in_diff(edit.path)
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


def advice_on_applying(paths: Sequence[str]) -> str | None:
    """Say how to apply a diff, if that cannot be done from the current folder."""
    for path in paths:
        if (folder := _folder_to_apply_in(path)) != Path.cwd():
            return (
                f"{path} lies outside the current folder, where patch does not reach, so the diff "
                f"names it from the root. Apply it with `patch -d {folder} -p0`"
            )
    return None


def _folder_to_apply_in(path: str) -> Path:
    """From any nearer folder than the root, the name could be that of another file here."""
    file = Path(path).resolve()
    return Path.cwd() if file.is_relative_to(Path.cwd().resolve()) else Path(file.anchor)


def _name_in_diff(path: str) -> bytes:
    """Name a file with no link, no `..` and no root, which patch refuses.

    git strips the first folder of a name and `patch -p0` does not, so that folder is `.`.
    """
    relative = Path(path).resolve().relative_to(_folder_to_apply_in(path).resolve())
    name = os.fsencode(("./" if relative.parent.name else "") + relative.as_posix())
    if not _NEEDS_QUOTES.search(name):
        return name
    return b'"' + _NEEDS_QUOTES.sub(lambda byte: b"\\%03o" % byte[0][0], name) + b'"'


def _lines(data: bytes) -> list[bytes]:
    text, encoding = exact_text(data)
    if encoding.startswith(("utf-16", "utf-32")):
        data = text.encode()
    return re.findall(rb"[^\n]*\n|[^\n]+", data)


def _marked(mark: bytes, lines: Sequence[bytes]) -> Iterator[bytes]:
    for line in lines:
        yield mark + line + (b"" if line.endswith(b"\n") else b"\n\\ No newline at end of file\n")
